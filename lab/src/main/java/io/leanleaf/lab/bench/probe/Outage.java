package io.leanleaf.lab.bench.probe;

import io.leanleaf.lab.traffic.Host;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * What a fault costs a stream that goes round some destinations.
 *
 * @param began when the first lost frame was sent, by {@link System#nanoTime}
 * @param length from the first lost frame to the frame after the last lost one
 */
public record Outage(long began, Duration length, int lostFrames) {
    private static final int PER_SECOND = 4_000;

    /** The stream must be whole for this long before the fault, and again after it. */
    private static final int WHOLE_BEFORE = PER_SECOND / 4;

    private static final int WHOLE_AFTER = 2 * PER_SECOND;

    /** The fault is caused from another thread, so that the stream keeps its pace. */
    public static Outage measure(Host sender, List<Pair> pairs, List<Goal> goals, Runnable fault, Duration timeout) {
        long[] sentAt = new long[Math.toIntExact(timeout.toSeconds() * PER_SECOND) + WHOLE_BEFORE + WHOLE_AFTER];
        try (Probes probes = new Probes(sender, sentAt.length, goals)) {
            Sender stream = new Sender(probes, pairs, sentAt);
            stream.sendUntilWhole(WHOLE_BEFORE, "before the fault");
            int before = stream.sent;
            var caused = CompletableFuture.runAsync(
                    fault, task -> Thread.ofPlatform().daemon().start(task));
            while (!caused.isDone()) {
                stream.sendNext("while the fault was caused");
            }
            caused.join();
            stream.sendUntilWhole(WHOLE_AFTER, "after the fault");
            int[] lost = IntStream.range(before, stream.sent)
                    .filter(number -> !probes.passed(number))
                    .toArray();
            long length = lost.length == 0 ? 0 : sentAt[lost[lost.length - 1] + 1] - sentAt[lost[0]];
            long began = System.nanoTime() - probes.now() + sentAt[lost.length == 0 ? before : lost[0]];
            return new Outage(began, Duration.ofNanos(length), lost.length);
        }
    }

    private static final class Sender {
        private static final long INTERVAL = TimeUnit.SECONDS.toNanos(1) / PER_SECOND;

        private final Probes probes;
        private final List<Pair> pairs;
        private final long[] sentAt;
        private final long start;
        private int sent;

        Sender(Probes probes, List<Pair> pairs, long[] sentAt) {
            this.probes = probes;
            this.pairs = pairs;
            this.sentAt = sentAt;
            start = probes.now();
        }

        /** Sends until the last {@code frames} frames have all got through. */
        void sendUntilWhole(int frames, String when) {
            int whole = 0;
            while (whole < frames) {
                for (int i = whole; i < frames; i++) {
                    sendNext(when);
                }
                // Frames that are still on their way must not count as lost.
                for (int i = 0; i < 10 && !probes.passed(sent - 1); i++) {
                    LockSupport.parkNanos(INTERVAL);
                }
                probes.drain();
                whole = 0;
                while (whole < frames && probes.passed(sent - 1 - whole)) {
                    whole++;
                }
            }
        }

        void sendNext(String when) {
            if (sent == sentAt.length) {
                throw new IllegalStateException("the stream still lost frames at the timeout, " + when);
            }
            LockSupport.parkNanos(start + sent * INTERVAL - probes.now());
            sentAt[sent] = probes.send(pairs.get(sent % pairs.size()), sent);
            sent++;
        }
    }
}
