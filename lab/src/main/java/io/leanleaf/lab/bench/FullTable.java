package io.leanleaf.lab.bench;

import io.leanleaf.lab.bench.probe.Fdb;
import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Edge;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.traffic.Host;
import java.time.Duration;
import java.util.List;

/** Ordinary EVPN under a plain reflector: one PE learns MACs from frames, and another installs them all. */
final class FullTable {
    private static final int VNI = 100;

    private FullTable() {}

    static List<Case> cases(Options options) {
        int macs = options.macs(100_000);
        return List.of(new Case(
                "learn", Case.size("%,d MACs", macs), List.of(Peer.LEANLEAF, Peer.FRR), trial -> measure(trial, macs)));
    }

    private static Result measure(Trial trial, int macs) {
        if (trial.peer() == Peer.LEANLEAF) {
            trial.reflector().config().set("relay.enabled", false);
        } else {
            trial.frrReflector();
        }
        Machine learner = trial.peOfPeer("learner");
        Machine installer = trial.peOfPeer("installer");
        Host trunk = trial.fabric().host("trunk", (Edge) learner, VNI);
        Host other = trial.fabric().host("other", (Edge) installer, VNI);
        for (Machine pe : List.of(learner, installer)) {
            if (pe instanceof Pe ours) {
                ours.config().set("mac-table.mode", "full").vpn(VNI).set("macs-per-port", macs);
            }
        }
        trial.fabric().start();
        other.hello();
        Fdb.awaitEach(learner, VNI, List.of(other.mac()), trial.timeout());

        Crowd crowd = new Crowd(macs);
        long start = System.nanoTime();
        trunk.hello(crowd.stations());
        long installedAt = crowd.awaitInstalled(installer, VNI, trial.timeout());
        return new Result()
                .put(Figure.TIME, Duration.ofNanos(installedAt - start))
                .put(Figure.of("Learner's CPU since launch", "s"), Usage.cpuTime(learner))
                .put(Figure.of("Installer's CPU since launch", "s"), Usage.cpuTime(installer))
                .putMegabytes(Figure.of("Learner's peak RSS", "MB"), Usage.peakRssBytes(learner))
                .putMegabytes(Figure.of("Installer's peak RSS", "MB"), Usage.peakRssBytes(installer));
    }
}
