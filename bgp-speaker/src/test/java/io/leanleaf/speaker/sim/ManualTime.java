package io.leanleaf.speaker.sim;

import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A clock that only the test moves, and the timers of those who live by it. */
public final class ManualTime {
    private final List<Timers> all = new ArrayList<>();
    private long now;

    public long nanos() {
        return now;
    }

    public Timers newTimers() {
        all.add(new Timers(this::nanos));
        return all.getLast();
    }

    /** These never run again, as when their process dies. */
    public void drop(Timers timers) {
        all.remove(timers);
    }

    /** Stops at each deadline on the way, and calls {@code settle} there. */
    public void advance(Duration duration, Runnable settle) {
        long end = now + duration.toNanos();
        settle.run();
        for (long next = nextDeadline(); next <= end; next = nextDeadline()) {
            now = Math.max(now, next);
            List.copyOf(all).forEach(Timers::runDue);
            settle.run();
        }
        now = end;
    }

    private long nextDeadline() {
        return all.stream()
                .flatMapToLong(timers -> timers.nextDeadline().stream())
                .min()
                .orElse(Long.MAX_VALUE);
    }
}
