package io.leanleaf.speaker.time;

/** Monotonic time. */
@FunctionalInterface
public interface Clock {
    Clock SYSTEM = System::nanoTime;

    long nanos();
}
