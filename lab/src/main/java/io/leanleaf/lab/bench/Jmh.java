package io.leanleaf.lab.bench;

import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Launcher;
import io.leanleaf.lab.os.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The benchmarks of the module {@code microbench}. Each run is one fork of JMH. */
final class Jmh {
    private static final List<String> BENCHMARKS = List.of(
            "decodePacked",
            "decodeSingle",
            "encodePacked",
            "encodeSingle",
            "fill",
            "withdrawAndAnnounce",
            "findByRoute",
            "findByMac");
    private static final String OPTIONS = "-f 1 -wi 3 -w 500ms -i 3 -r 500ms -foe true -prof gc -rf json -rff";

    private Jmh() {}

    static List<Case> cases() {
        return BENCHMARKS.stream()
                .map(name -> new Case(name, "one route", List.of(Peer.LEANLEAF), trial -> measure(trial, name)))
                .toList();
    }

    private static Result measure(Trial trial, String name) {
        Path target = Launcher.path().resolveSibling("../microbench/target").normalize();
        Path report = trial.fabric().workspace().resolve("jmh.json");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:+UseCompactObjectHeaders",
                "-cp",
                target.resolve("classes") + ":" + Workspace.read(target.resolve("classpath")),
                "org.openjdk.jmh.Main",
                "\\." + name + "$"));
        command.addAll(List.of(OPTIONS.split(" ")));
        command.add(report.toString());
        trial.fabric().namespace("jmh").start(command).outputOfSuccess();
        JsonNode scores = new JsonMapper().readTree(Workspace.read(report)).required(0);
        return new Result()
                .put(
                        Figure.of("Time", "ns"),
                        scores.requiredAt("/primaryMetric/score").asDouble())
                .put(
                        Figure.of("Allocated", "bytes"),
                        Math.rint(scores.requiredAt("/secondaryMetrics/gc.alloc.rate.norm/score")
                                .asDouble()));
    }
}
