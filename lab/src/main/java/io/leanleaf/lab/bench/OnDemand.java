package io.leanleaf.lab.bench;

import io.leanleaf.lab.bench.load.Swarm;
import io.leanleaf.lab.bench.load.Workload;
import io.leanleaf.lab.bench.probe.Fdb;
import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.service.node.Metric;
import java.time.Duration;
import java.util.List;

/** Simulated PEs announce their MACs and pull some of the others', all at once, from a reflector with its relay. */
final class OnDemand {
    private OnDemand() {}

    static List<Case> cases(Options options) {
        int pes = options.clients(1_000);
        int macs = options.routes(1_000);
        int pulls = options.pulls(Math.clamp((pes - 1L) * macs, 0, 1_000));
        Workload workload = Workload.pes(Workload.Kind.ON_DEMAND_PE, pes, macs, pulls);
        String size = Case.size("%,d PEs x %,d MACs, %,d pulls each", pes, macs, pulls);
        return List.of(new Case("pull", size, List.of(Peer.LEANLEAF), trial -> measure(trial, workload)));
    }

    private static Result measure(Trial trial, Workload workload) {
        Daemon reflector = trial.reflector();
        Machine load = trial.fabric().machine("load");
        Swarm.host(load, reflector);
        trial.fabric().start();
        Program program = reflector.program();
        try (Swarm swarm = new Swarm(workload, load, reflector.address())) {
            Duration cpuBefore = program.cpuTime();
            long start = System.nanoTime();
            Result result = new Result()
                    .put(Figure.TIME, swarm.announce(trial.timeout()))
                    .put(Figure.CPU, program.cpuTime().minus(cpuBefore));
            awaitRelay(trial, reflector, workload);
            Duration filling = Duration.ofNanos(System.nanoTime() - start);
            swarm.awaitDefaultRoute(trial.timeout());
            swarm.confirm();
            return result.putMegabytes(Figure.PEAK_RSS, program.peakRssBytes())
                    .put(Figure.of("Generator CPU", "s"), swarm.cpuTime())
                    .putMegabytes(Figure.of("Sent", "MB"), swarm.bytesReceived())
                    .putMegabytes(Figure.of("Full reflection, calculated", "MB"), workload.fullReflectionBytes())
                    .put(Figure.of("Sent ÷ full", "%"), 100.0 * swarm.bytesReceived() / workload.fullReflectionBytes())
                    .put(Figure.of("Relay filled after", "s"), filling);
        }
    }

    /** Waits until the kernel has a sample of the MACs, and the reflector has nothing more for it. */
    static void awaitRelay(Trial trial, Daemon reflector, Workload workload) {
        Fdb.awaitEach(reflector, Workload.FIRST_VNI, workload.sample(1_000), trial.timeout());
        Wait.until(
                "the relay has every MAC",
                trial.timeout(),
                () -> reflector.metric(Metric.KERNEL_BACKLOG) == 0
                        && reflector.metric(Metric.FABRIC_MACS) == workload.total());
    }
}
