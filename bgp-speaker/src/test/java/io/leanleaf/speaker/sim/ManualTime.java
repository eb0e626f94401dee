package io.leanleaf.speaker.sim;

import io.leanleaf.speaker.time.Timers;
import java.time.Duration;

/** A clock that only the test moves, and the timers on it. */
public final class ManualTime {
    private long now;
    private final Timers timers = new Timers(() -> now);

    public Timers timers() {
        return timers;
    }

    /** Stops at each deadline on the way, and calls {@code settle} there. */
    public void advance(Duration duration, Runnable settle) {
        long end = now + duration.toNanos();
        settle.run();
        while (timers.nextDeadline().orElse(Long.MAX_VALUE) <= end) {
            now = Math.max(now, timers.nextDeadline().getAsLong());
            timers.runDue();
            settle.run();
        }
        now = end;
    }
}
