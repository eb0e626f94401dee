package io.leanleaf.lab.bench;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.bench.report.Table;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;

/** Exits with 1 if a run failed or ended with a wrong table, and with 2 for a wrong command line. */
public final class Bench {
    private final Options options;

    private Bench(Options options) {
        this.options = options;
    }

    public static void main(String[] arguments) {
        Options options = new Options();
        CommandLine line = new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true);
        try {
            line.parseArgs(arguments);
            if (options.help) {
                line.usage(System.out);
            } else if (options.list) {
                Suite.select(options).forEach(Bench::list);
            } else {
                System.exit(new Bench(options).run(Suite.select(options)) ? 0 : 1);
            }
        } catch (CommandLine.ParameterException | IllegalArgumentException e) {
            System.err.println("bench: " + e.getMessage());
            System.exit(2);
        }
    }

    private static void list(Suite suite, List<Case> cases) {
        cases.forEach(
                each -> System.out.printf("%-24s %-42s %s%n", suite + "/" + each.name(), each.size(), each.peers()));
    }

    private boolean run(Map<Suite, List<Case>> plan) {
        Options.size("--runs", options.runs, 1);
        Options.size("--timeout", options.timeout, 1);
        Fabric.obstacle().ifPresent(reason -> {
            throw new IllegalArgumentException(reason);
        });
        System.out.println(Setting.describe(options, plan));
        if (plan.keySet().stream().anyMatch(Suite::loadsReflector)) {
            try (Trial trial = new Trial(Peer.COPY, options)) {
                Reflection.warmUp(trial);
            }
        }
        boolean passed = true;
        for (Map.Entry<Suite, List<Case>> suite : plan.entrySet()) {
            Table table = new Table(Peer.LEANLEAF.toString());
            suite.getValue().forEach(each -> repeat(suite.getKey(), each, table));
            System.out.print("\n### " + suite.getKey() + "\n\n" + table.toMarkdown());
            passed &= !table.hasFailures();
        }
        return passed;
    }

    /** The peers take turns, so that a slow minute of the machine does not fall on one of them. */
    private void repeat(Suite suite, Case measured, Table table) {
        for (int run = 1; run <= options.runs; run++) {
            for (Peer peer : measured.peers()) {
                if (options.includes(peer) && !table.hasFailed(measured.title(), peer.toString())) {
                    System.err.printf("%s/%s, %s, run %d: ", suite, measured.name(), peer, run);
                    runOnce(measured, peer, table);
                }
            }
        }
    }

    private void runOnce(Case measured, Peer peer, Table table) {
        // Frees the direct buffers of the last run, and keeps a collection out of this one.
        System.gc();
        try (Trial trial = new Trial(peer, options)) {
            try {
                Result result = measured.measure().apply(trial);
                System.err.println(result);
                table.add(measured.title(), peer.toString(), result);
            } catch (RuntimeException e) {
                String reason = Objects.toString(e.getMessage(), e.toString());
                System.err.print("failed: " + reason + "\n" + trial.logs());
                table.fail(measured.title(), peer.toString(), reason);
            }
        }
    }
}
