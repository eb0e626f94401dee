package io.leanleaf.lab.bench.probe;

import io.leanleaf.lab.bench.report.Latencies;
import io.leanleaf.lab.traffic.Host;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * The time from a flow's first frame to the first of its frames that gets through. A flow repeats its frame after a quarter
 * of its age, within 1 and 50 ms, so a time is too long by at most that. More frames would take the daemons' processors.
 */
public final class FirstPassage {
    private static final long SHORTEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(50);

    private record Repeat(int flow, long due) {}

    private FirstPassage() {}

    /** Starts one flow for each pair, {@code perSecond} of them a second. */
    public static Latencies measure(Host sender, List<Pair> pairs, int perSecond, Goal goal, Duration timeout) {
        try (Probes probes = new Probes(sender, pairs.size(), List.of(goal))) {
            PriorityQueue<Repeat> schedule = new PriorityQueue<>(Comparator.comparingLong(Repeat::due));
            long start = probes.now();
            for (int flow = 0; flow < pairs.size(); flow++) {
                schedule.add(new Repeat(flow, start + TimeUnit.SECONDS.toNanos(flow) / perSecond));
            }
            long[] firstSent = new long[pairs.size()];
            for (Repeat next = schedule.poll(); next != null; next = schedule.poll()) {
                int flow = next.flow();
                LockSupport.parkNanos(next.due() - probes.now());
                if (probes.passed(flow)) {
                    continue;
                }
                long sent = probes.send(pairs.get(flow), flow);
                if (firstSent[flow] == 0) {
                    firstSent[flow] = sent;
                }
                long age = sent - firstSent[flow];
                if (age > timeout.toNanos()) {
                    throw new IllegalStateException("no frame of %s got through in %d s, and %d other flows wait"
                            .formatted(pairs.get(flow), timeout.toSeconds(), schedule.size()));
                }
                schedule.add(new Repeat(flow, sent + Math.clamp(age / 4, SHORTEST_PAUSE, LONGEST_PAUSE)));
            }
            return new Latencies(IntStream.range(0, pairs.size())
                    .mapToObj(flow -> Duration.ofNanos(probes.passedAt(flow) - firstSent[flow]))
                    .toList());
        }
    }
}
