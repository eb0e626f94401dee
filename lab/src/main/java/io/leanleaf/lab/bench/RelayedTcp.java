package io.leanleaf.lab.bench;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.traffic.Host;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** One TCP stream between two hosts, by the relay and direct. Two pairs of PEs differ only in the size of their cache. */
final class RelayedTcp {
    private static final int SECONDS = 2;
    private static final int ROUNDS = 2;

    private record Setup(int vni, Pe near, Pe far, Host client, Host server) {}

    private RelayedTcp() {}

    static List<Case> cases() {
        return List.of(new Case(
                "stream",
                Case.size("iperf3, %d x %d s", ROUNDS, SECONDS),
                List.of(Peer.LEANLEAF),
                RelayedTcp::measure));
    }

    private static Result measure(Trial trial) {
        trial.reflector();
        Setup direct = path(trial, "direct", 100);
        Setup relayed = path(trial, "relayed", 200);
        relayed.near().config().set("mac-table.limit", 0);
        relayed.far().config().set("mac-table.limit", 0);
        trial.fabric().start();
        prepare(direct, 1);
        prepare(relayed, 0);
        double directRate = 0;
        double relayedRate = 0;
        for (int round = 0; round < ROUNDS; round++) {
            directRate += gigabitsPerSecond(direct) / ROUNDS;
            relayedRate += gigabitsPerSecond(relayed) / ROUNDS;
        }
        if (!hasEntries(direct, 1) || !hasEntries(relayed, 0)) {
            throw new IllegalStateException("a stream changed its path");
        }
        return new Result()
                .put(Figure.of("Direct", "Gbit/s"), directRate)
                .put(Figure.of("Relayed", "Gbit/s"), relayedRate)
                .put(Figure.of("Relayed ÷ direct", ""), relayedRate / directRate);
    }

    private static Setup path(Trial trial, String name, int vni) {
        Pe near = trial.pe(name + "1");
        Pe far = trial.pe(name + "2");
        Fabric fabric = trial.fabric();
        return new Setup(
                vni, near, far, fabric.host(name + "-client", near, vni), fabric.host(name + "-server", far, vni));
    }

    private static void prepare(Setup path, int entries) {
        Namespace server = path.server().namespace();
        server.start(List.of("iperf3", "--server"));
        Wait.until("iperf3 listens", () -> !server.run("ss", "-Hltn").isBlank());
        Wait.until(
                path.client() + " reaches " + path.server() + " with " + entries + " entries on each PE",
                () -> path.client().pings(path.server().ip(false)) && hasEntries(path, entries));
    }

    private static boolean hasEntries(Setup path, int entries) {
        return Stream.of(path.near(), path.far())
                .allMatch(pe -> pe.remoteMacs(path.vni()).size() == entries);
    }

    private static double gigabitsPerSecond(Setup path) {
        String report = path.client()
                .namespace()
                .run(
                        "iperf3",
                        "--json",
                        "--time",
                        "" + SECONDS,
                        "--client",
                        path.server().ip(false).toString());
        return new JsonMapper()
                        .readTree(report)
                        .requiredAt("/end/sum_received/bits_per_second")
                        .asDouble()
                / 1e9;
    }
}
