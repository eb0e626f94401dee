package io.leanleaf.lab.bench.report;

import java.time.Duration;
import java.util.List;

/** At least one measured time. */
public record Latencies(List<Duration> times) {
    public Latencies {
        times = times.stream().sorted().toList();
    }

    /** By nearest rank, so it is always a time that was measured. */
    public Duration percentile(int percent) {
        return times.get(Math.ceilDiv(times.size() * percent, 100) - 1);
    }
}
