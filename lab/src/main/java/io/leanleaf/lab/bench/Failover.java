package io.leanleaf.lab.bench;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.bench.probe.Goal;
import io.leanleaf.lab.bench.probe.Outage;
import io.leanleaf.lab.bench.probe.Pair;
import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.CustomerSwitch;
import io.leanleaf.lab.node.Edge;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.PacketSocket;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Host;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A customer with many MACs loses its link to one PE, while a remote PE that holds all those MACs sends to some of them.
 * FRR has no single-active mode. There a frame counts as soon as the remote PE has dropped its MAC and floods it to the
 * second PE, which is the earliest that any repair by withdrawal could work.
 */
final class Failover {
    private static final int VNI = 100;
    private static final int DESTINATIONS = 100;
    private static final int MAX_UPDATES_TIMED = 1000;

    /** Where frames count, how the first PE comes to know the crowd, and how its link fails. */
    private record Site(List<Goal> goals, Consumer<Crowd> introduce, Runnable cut) {}

    private Failover() {}

    static List<Case> cases(Options options) {
        return List.of(
                of("100", options.macs(100)), of("10k", options.macs(10_000)), of("100k", options.macs(100_000)));
    }

    private static Case of(String name, int macs) {
        return new Case(
                name, Case.size("%,d MACs", macs), List.of(Peer.LEANLEAF, Peer.FRR), trial -> measure(trial, macs));
    }

    private static Result measure(Trial trial, int macs) {
        Site site = trial.peer() == Peer.LEANLEAF ? dualHomed(trial, macs) : twoPorts(trial);
        Machine remote = trial.peOfPeer("pe3");
        if (remote instanceof Pe ours) {
            ours.config().set("mac-table.mode", "full");
        }
        Host sender = trial.fabric().host("sender", (Edge) remote, VNI);
        trial.fabric().start();
        Crowd crowd = new Crowd(macs);
        site.introduce().accept(crowd);
        crowd.awaitInstalled(remote, VNI, trial.timeout());
        List<Pair> flows = Pair.from(sender, crowd.sample(DESTINATIONS));
        List<Long> updates = new CopyOnWriteArrayList<>();
        try (var _ = new PacketSocket(remote.namespace(), "eth0", PacketSocket.Scope.INCOMING, frame -> {
            if (updates.size() < MAX_UPDATES_TIMED && startsUpdate(frame)) {
                updates.add(System.nanoTime());
            }
        })) {
            Outage outage = Outage.measure(sender, flows, site.goals(), site.cut(), trial.timeout());
            Result result = new Result()
                    .put(Figure.compared("Outage", "ms"), outage.length())
                    .put(Figure.of("Frames lost", ""), outage.lostFrames());
            if (trial.peer() == Peer.LEANLEAF) {
                long heard = updates.stream()
                        .filter(at -> at > outage.began())
                        .findFirst()
                        .orElseThrow();
                result.put(Figure.of("Withdrawal at the third PE", "ms"), Duration.ofNanos(heard - outage.began()));
            }
            return result;
        }
    }

    /** Whether this is IPv4 and TCP with a BGP UPDATE at the start of its payload. */
    private static boolean startsUpdate(byte[] frame) {
        int type = frame.length > 54 && frame[12] == 8 && frame[23] == 6
                ? 34 + (frame[46] >> 2 & 0x3c) + 18
                : frame.length;
        return type < frame.length && frame[type] == 2;
    }

    private static Site dualHomed(Trial trial, int macs) {
        Fabric fabric = trial.fabric();
        trial.reflector();
        Pe first = trial.pe("pe1");
        Pe second = trial.pe("pe2");
        CustomerSwitch customer = fabric.customerSwitch("customer");
        fabric.uplink(customer, first, VNI, Map.of("customer", 1, "preference", 200));
        fabric.uplink(customer, second, VNI, Map.of("customer", 1, "preference", 100));
        Stream.of(first, second).forEach(pe -> pe.config().vpn(VNI).set("macs-per-port", macs + 1));
        Host trunk = fabric.host("trunk", customer, VNI);
        Consumer<Crowd> introduce = crowd -> {
            // Others see a PE as standby only once it stands for election.
            awaitState(second, first, "active");
            awaitState(first, second, "standby");
            // A hello goes no further than the first bridge, so the switch and the PE each need their own.
            trunk.hello(crowd.stations());
            try (var uplink =
                    new PacketSocket(customer.namespace(), first.name(), PacketSocket.Scope.INCOMING, _ -> {})) {
                crowd.stations().forEach(station -> uplink.send(Frames.hello(station.mac())));
            }
        };
        return new Site(List.of(Goal.at(trunk.namespace())), introduce, () -> customer.setUplink(first, false));
    }

    private static Site twoPorts(Trial trial) {
        trial.frrReflector();
        Host trunk = trial.fabric().host("trunk", trial.frrPe("pe1"), VNI);
        Host spare = trial.fabric().host("spare", trial.frrPe("pe2"), VNI);
        return new Site(
                List.of(Goal.at(trunk.namespace()), Goal.at(spare.namespace())),
                crowd -> trunk.hello(crowd.stations()),
                () -> trunk.setLink(false));
    }

    private static void awaitState(Pe witness, Pe pe, String state) {
        Wait.until(
                "the customer is " + state + " on " + pe,
                () -> witness.customers(VNI).stream()
                        .anyMatch(row -> row.pe().equals(pe.address().toString())
                                && row.state().equals(state)));
    }
}
