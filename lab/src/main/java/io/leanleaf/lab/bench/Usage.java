package io.leanleaf.lab.bench;

import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import java.time.Duration;

/** The sums over a machine's programs: an FRR PE is bgpd and zebra. */
final class Usage {
    private Usage() {}

    static long rssBytes(Machine machine) {
        return machine.programs().stream().mapToLong(Program::rssBytes).sum();
    }

    static long peakRssBytes(Machine machine) {
        return machine.programs().stream().mapToLong(Program::peakRssBytes).sum();
    }

    static Duration cpuTime(Machine machine) {
        return machine.programs().stream().map(Program::cpuTime).reduce(Duration.ZERO, Duration::plus);
    }
}
