package io.leanleaf.speaker.bfd;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** What we ask of every peer: the interval in both directions, in microseconds, and the packets it may miss. */
record BfdTiming(long interval, int multiplier) {
    private static final Duration SHORTEST = Duration.ofMillis(1);
    private static final Duration LONGEST = Duration.ofHours(1);

    static BfdTiming of(Duration interval, int multiplier) {
        if (interval.compareTo(SHORTEST) < 0 || interval.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException("the BFD interval must be from 1 ms to 1 hour, not " + interval);
        }
        if (multiplier < 1 || multiplier > 255) {
            throw new IllegalArgumentException("the BFD multiplier must be from 1 to 255, not " + multiplier);
        }
        return new BfdTiming(TimeUnit.MICROSECONDS.convert(interval), multiplier);
    }
}
