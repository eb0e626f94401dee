package io.leanleaf.speaker.time;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;

/** Lets a repeated complaint through once a minute for each subject, so that a fault cannot flood the log. */
public final class Throttle {
    private static final Duration QUIET = Duration.ofMinutes(1);

    /** Complaints about further subjects within a minute are dropped. */
    private static final int MAX_SUBJECTS = 256;

    private final Timers timers;
    private final LinkedHashMap<Object, Long> lastPassed = new LinkedHashMap<>();

    public Throttle(Timers timers) {
        this.timers = timers;
    }

    public boolean allows(Object... subject) {
        while (!lastPassed.isEmpty() && timers.elapsed(lastPassed.firstEntry().getValue(), QUIET)) {
            lastPassed.pollFirstEntry();
        }
        return lastPassed.size() < MAX_SUBJECTS && lastPassed.putIfAbsent(List.of(subject), timers.now()) == null;
    }
}
