package io.leanleaf.speaker.time;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.TreeSet;

/** Pending timers in order of their deadlines. Not thread-safe: all calls come from the owner. */
public final class Timers {
    private final Clock clock;
    private final TreeSet<Timer> pending = new TreeSet<>();
    private long started;

    public Timers(Clock clock) {
        this.clock = clock;
    }

    public long now() {
        return clock.nanos();
    }

    public Duration since(long nanos) {
        return Duration.ofNanos(now() - nanos);
    }

    /** Whether at least {@code duration} has gone by since {@code nanos}. */
    public boolean elapsed(long nanos, Duration duration) {
        return now() - nanos >= duration.toNanos();
    }

    /** Makes a timer that is not yet running. */
    public Timer timer(Runnable action) {
        return new Timer(action);
    }

    public void after(Duration delay, Runnable action) {
        timer(action).start(delay);
    }

    /** Runs the timers that are due. One that is started meanwhile waits for the next call. */
    public void runDue() {
        long now = now();
        long startedBefore = started;
        while (!pending.isEmpty() && pending.first().deadline - now <= 0 && pending.first().order < startedBefore) {
            Timer timer = pending.first();
            timer.cancel();
            timer.action.run();
        }
    }

    public OptionalLong nextDeadline() {
        return pending.isEmpty() ? OptionalLong.empty() : OptionalLong.of(pending.first().deadline);
    }

    /** A one-shot timer that can be started again. */
    public final class Timer implements Comparable<Timer> {
        private final Runnable action;
        private long deadline;
        private long order;
        private boolean running;

        private Timer(Runnable action) {
            this.action = action;
        }

        public void start(Duration delay) {
            cancel();
            deadline = now() + delay.toNanos();
            order = started++;
            running = true;
            pending.add(this);
        }

        public void startIfIdle(Duration delay) {
            if (!running) {
                start(delay);
            }
        }

        public void cancel() {
            if (running) {
                pending.remove(this);
                running = false;
            }
        }

        public boolean isRunning() {
            return running;
        }

        @Override
        public int compareTo(Timer other) {
            return deadline != other.deadline
                    ? Long.signum(deadline - other.deadline)
                    : Long.compare(order, other.order);
        }
    }
}
