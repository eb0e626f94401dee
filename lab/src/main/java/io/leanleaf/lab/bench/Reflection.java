package io.leanleaf.lab.bench;

import io.leanleaf.lab.bench.load.Copier;
import io.leanleaf.lab.bench.load.Swarm;
import io.leanleaf.lab.bench.load.Workload;
import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.GoBgp;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import java.time.Duration;
import java.util.List;

/** Plain reflection: each client announces its routes, gets everyone else's, and withdraws its own. */
final class Reflection {
    private static final List<Peer> FAST = List.of(Peer.LEANLEAF, Peer.FRR, Peer.COPY);

    /** Lets the reflector finish with the new sessions. FRR sorts them into update groups meanwhile. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    private Reflection() {}

    static List<Case> cases(Options options) {
        return List.of(
                of("packed", workload(options, 100, 2_000, 50, 1), FAST, false),
                of("single", workload(options, 100, 2_000, 1, 1), FAST, false),
                of("deep", workload(options, 10, 100_000, 50, 1), FAST, false),
                of("wide", workload(options, 1_000, 200, 50, 1), FAST, false),
                of("small", workload(options, 10, 500, 50, 1), List.of(Peer.values()), false));
    }

    static List<Case> growthCases(Options options) {
        int clients = options.clients(100);
        int routes = options.routes(2_000);
        int perUpdate = options.perUpdate(50);
        return List.of(
                of("base", Workload.reflection(clients, routes, perUpdate, 1), FAST, true),
                of("tenfold", Workload.reflection(clients, 10 * routes, perUpdate, 1), FAST, true),
                of("vpns", Workload.reflection(clients, routes, perUpdate, options.vpns(2_000)), FAST, true));
    }

    /** Has the JIT compile the load generator, so that the first peer does not pay for that. */
    static void warmUp(Trial trial) {
        measure(trial, Workload.reflection(20, 5_000, 50, 1), false);
    }

    private static Workload workload(Options options, int clients, int routes, int perUpdate, int vpns) {
        return Workload.reflection(
                options.clients(clients), options.routes(routes), options.perUpdate(perUpdate), options.vpns(vpns));
    }

    private static Case of(String name, Workload workload, List<Peer> peers, boolean watched) {
        String size =
                Case.size("%,d x %,d, %d per UPDATE", workload.clients(), workload.routes(), workload.perUpdate());
        String spread = workload.vpns() == 1 ? "" : Case.size(", %,d VPNs", workload.vpns());
        return new Case(name, size + spread, peers, trial -> measure(trial, workload, watched));
    }

    private static Result measure(Trial trial, Workload workload, boolean watched) {
        Machine reflector = reflector(trial);
        Machine load = trial.fabric().machine("load");
        Swarm.host(load, reflector);
        Witness witness = watched && reflector instanceof Daemon ours ? new Witness(trial, ours) : null;
        trial.fabric().start();
        Program program = start(trial, reflector, workload);
        try (witness;
                Swarm swarm = new Swarm(workload, load, reflector.address())) {
            Wait.pause(SETTLING);
            if (witness != null) {
                witness.begin();
            }
            Duration cpuBefore = program.cpuTime();
            Duration loadBefore = swarm.cpuTime();
            Duration announcing = swarm.announce(trial.timeout());
            Duration withdrawing = swarm.withdraw(trial.timeout());
            Result result = new Result()
                    .put(Figure.TIME, announcing.plus(withdrawing))
                    .put(Figure.of("Announce", "s"), announcing)
                    .put(Figure.CPU, program.cpuTime().minus(cpuBefore))
                    .putMegabytes(Figure.PEAK_RSS, program.peakRssBytes())
                    .put(Figure.of("Generator CPU", "s"), swarm.cpuTime().minus(loadBefore));
            swarm.confirm();
            if (witness != null) {
                witness.addTo(result);
            }
            return result;
        }
    }

    private static Machine reflector(Trial trial) {
        return switch (trial.peer()) {
            case LEANLEAF -> {
                Daemon ours = trial.reflector();
                ours.config().set("relay.enabled", false);
                yield ours;
            }
            case FRR -> trial.frrReflector();
            case GOBGP, COPY -> trial.fabric().machine("rr");
        };
    }

    /** The reflector's process. The fabric has started ours and FRR. */
    private static Program start(Trial trial, Machine reflector, Workload workload) {
        return switch (trial.peer()) {
            case LEANLEAF, FRR -> reflector.programs().getFirst();
            case GOBGP -> {
                var site = new Machine.Site(
                        reflector.namespace(), reflector.address(), reflector.routerId(), Workload.NETWORK);
                GoBgp goBgp = new GoBgp(site, List.of());
                goBgp.start();
                goBgp.awaitReady();
                yield goBgp.programs().getFirst();
            }
            case COPY -> {
                Program copier = reflector.namespace().start(Copier.command(reflector.address(), workload));
                Wait.until(
                        "the copier listens",
                        () -> !reflector
                                .namespace()
                                .run("ss", "-Hltn", "sport = 179")
                                .isBlank());
                yield copier;
            }
        };
    }
}
