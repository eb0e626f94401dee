package io.leanleaf.lab.bench;

import io.leanleaf.lab.bench.probe.FirstPassage;
import io.leanleaf.lab.bench.probe.Goal;
import io.leanleaf.lab.bench.probe.Pair;
import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Latencies;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.traffic.Host;
import java.util.List;

/** New sources in a VPN with {@code admission: hold}, from the first frame of each to the first that is delivered. */
final class Admission {
    private static final int VNI = 100;
    private static final int NEW_SOURCES_A_SECOND = 100;

    private Admission() {}

    static List<Case> cases(Options options) {
        int sources = options.macs(200);
        String size = Case.size("%,d new sources, %d a second", sources, NEW_SOURCES_A_SECOND);
        return List.of(new Case("hold", size, List.of(Peer.LEANLEAF), trial -> measure(trial, sources)));
    }

    private static Result measure(Trial trial, int sources) {
        trial.reflector();
        Pe near = trial.pe("pe1");
        Pe far = trial.pe("pe2");
        Host trunk = trial.fabric().host("trunk", near, VNI);
        Host server = trial.fabric().host("server", far, VNI);
        near.config().vpn(VNI).set("admission", "hold");
        trial.fabric().start();
        server.hello();
        Goal goal = Goal.at(server.namespace());
        FirstPassage.measure(trunk, Pair.from(trunk, List.of(server.mac())), 1, goal, trial.timeout());

        List<Pair> flows = new Crowd(sources)
                .stations().stream()
                        .map(station -> new Pair(station.mac(), server.mac()))
                        .toList();
        Latencies held = FirstPassage.measure(trunk, flows, NEW_SOURCES_A_SECOND, goal, trial.timeout());
        if (held.percentile(1).isZero()) {
            throw new IllegalStateException("the first frames of new sources were not held");
        }
        return new Result()
                .put(Figure.of("Median", "ms"), held.percentile(50))
                .put(Figure.of("p99", "ms"), held.percentile(99));
    }
}
