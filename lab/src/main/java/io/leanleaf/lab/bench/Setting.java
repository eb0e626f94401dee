package io.leanleaf.lab.bench;

import io.leanleaf.lab.os.Workspace;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The hardware and the versions that figures belong to. */
final class Setting {
    private Setting() {}

    static String describe(Options options, Map<Suite, List<Case>> plan) {
        List<String> parts = new ArrayList<>(List.of(
                Runtime.getRuntime().availableProcessors() + " cores (" + field("cpuinfo", "model name") + ")",
                field("meminfo", "MemTotal") + " of memory",
                "Linux " + System.getProperty("os.version"),
                "Java " + System.getProperty("java.version")));
        Set<Peer> peers = plan.values().stream()
                .flatMap(List::stream)
                .flatMap(each -> each.peers().stream())
                .filter(options::includes)
                .collect(Collectors.toSet());
        if (peers.contains(Peer.FRR)) {
            parts.add(version(options.bgpd.toString()));
        }
        if (peers.contains(Peer.GOBGP)) {
            parts.add(version("gobgpd"));
        }
        return (options.runs == 1 ? "One run" : "Medians of " + options.runs + " runs") + " on "
                + String.join(", ", parts) + ".";
    }

    private static String field(String file, String name) {
        return Workspace.read(Path.of("/proc", file))
                .lines()
                .filter(line -> line.startsWith(name))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse("unknown");
    }

    private static String version(String program) {
        try (var output = new ProcessBuilder(program, "--version").start().inputReader(StandardCharsets.UTF_8)) {
            return output.lines().findFirst().orElse(program);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot run " + program + "; install it, or leave it out of --peers", e);
        }
    }
}
