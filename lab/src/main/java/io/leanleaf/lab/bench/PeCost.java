package io.leanleaf.lab.bench;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.bench.load.Swarm;
import io.leanleaf.lab.bench.load.Workload;
import io.leanleaf.lab.bench.probe.Fdb;
import io.leanleaf.lab.bench.probe.FirstPassage;
import io.leanleaf.lab.bench.probe.Goal;
import io.leanleaf.lab.bench.probe.Pair;
import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Latencies;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Edge;
import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.traffic.Host;
import java.time.Duration;
import java.util.List;

/** A PE joins a VPN whose MACs are behind simulated PEs, and its one host talks to some of them. */
final class PeCost {
    private static final int VNI = Workload.FIRST_VNI;
    private static final int SIMULATED_PES = 10;
    private static final int NEW_DESTINATIONS_A_SECOND = 1_000;

    private PeCost() {}

    static List<Case> cases(Options options) {
        List<Peer> both = List.of(Peer.LEANLEAF, Peer.FRR);
        return List.of(
                of("10k", options, 10_000, both),
                of("100k", options, 100_000, both),
                of("1m", options, 1_000_000, List.of(Peer.LEANLEAF)));
    }

    private static Case of(String name, Options options, int usualMacs, List<Peer> peers) {
        int each = Math.ceilDiv(options.macs(usualMacs), SIMULATED_PES);
        int used = Math.min(options.pulls(1_000), each * SIMULATED_PES - 1);
        String size = Case.size("%,d MACs, %,d in use", each * SIMULATED_PES, used);
        return new Case(name, size, peers, trial -> measure(trial, each, used));
    }

    private static Result measure(Trial trial, int macsOfEach, int used) {
        boolean ours = trial.peer() == Peer.LEANLEAF;
        Workload workload =
                Workload.pes(ours ? Workload.Kind.ON_DEMAND_PE : Workload.Kind.DEAF_PE, SIMULATED_PES, macsOfEach, 0);
        Fabric fabric = trial.fabric();
        Machine reflector = ours ? trial.reflector() : trial.frrReflector();
        Machine load = fabric.machine("load");
        fabric.start();
        Machine pe = trial.peOfPeer("pe");
        Host host = fabric.host("host", (Edge) pe, VNI);
        Swarm.host(load, reflector, pe);
        List<Pair> flows = Pair.from(host, workload.sample(used + 1));
        try (Swarm swarm = new Swarm(workload, load, reflector.address())) {
            swarm.announce(trial.timeout());
            awaitTable(trial, reflector, workload);

            long launch = System.nanoTime();
            pe.start();
            FirstPassage.measure(host, flows.subList(0, 1), 1, Goal.at(load.namespace()), trial.timeout());
            Duration launching = Duration.ofNanos(System.nanoTime() - launch);
            pe.awaitReady();
            if (!ours) {
                Fdb.awaitEach(pe, VNI, workload.sample(200), trial.timeout());
            }

            Latencies toDirect = FirstPassage.measure(
                    host,
                    flows.subList(1, flows.size()),
                    NEW_DESTINATIONS_A_SECOND,
                    Goal.directFrom(pe, load.namespace()),
                    trial.timeout());
            swarm.confirm();
            Result result = new Result()
                    .put(Figure.of("Kernel entries", ""), pe.remoteMacs(VNI).size())
                    .putMegabytes(Figure.of("RSS", "MB"), Usage.rssBytes(pe))
                    .putMegabytes(Figure.PEAK_RSS, Usage.peakRssBytes(pe))
                    .put(Figure.compared("Launch to forwarding", "s"), launching);
            return ours
                    ? result.put(Figure.of("Miss to direct, median", "ms"), toDirect.percentile(50))
                            .put(Figure.of("Miss to direct, p99", "ms"), toDirect.percentile(99))
                    : result;
        }
    }

    private static void awaitTable(Trial trial, Machine reflector, Workload workload) {
        if (reflector instanceof Daemon ours) {
            OnDemand.awaitRelay(trial, ours, workload);
        } else if (reflector instanceof Frr frr) {
            Wait.until(
                    "FRR has every route",
                    trial.timeout(),
                    () -> frr.show("bgp l2vpn evpn summary").findValues("pfxRcd").stream()
                                    .mapToInt(count -> count.asInt())
                                    .sum()
                            >= workload.total());
        }
    }
}
