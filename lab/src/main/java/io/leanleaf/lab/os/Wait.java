package io.leanleaf.lab.os;

import static io.leanleaf.lab.os.Wait.eventually;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waiting for a live system. Deadlines are generous: they end a failure, and measure nothing. */
public final class Wait {
    public static final Duration DEADLINE = Duration.ofSeconds(Long.getLong("lab.deadline", 45));

    private static final Duration FIRST_POLL = Duration.ofMillis(10);
    private static final Duration SLOWEST_POLL = Duration.ofMillis(250);

    private Wait() {}

    public static void until(String what, Callable<Boolean> condition) {
        until(what, DEADLINE, condition);
    }

    public static void until(String what, Duration deadline, Callable<Boolean> condition) {
        polling(deadline).alias(what).until(condition);
    }

    /** Repeats assertions until they hold. */
    public static void eventually(Runnable assertions) {
        eventually(DEADLINE, assertions);
    }

    public static void eventually(Duration deadline, Runnable assertions) {
        polling(deadline).untilAsserted(assertions::run);
    }

    /** Repeats assertions for a while, to show that something does not happen. */
    public static void throughout(Duration period, Runnable assertions) {
        long end = System.nanoTime() + period.toNanos();
        assertions.run();
        while (System.nanoTime() < end) {
            pause(SLOWEST_POLL);
            assertions.run();
        }
    }

    public static void pause(Duration duration) {
        try {
            Thread.sleep(duration);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static ConditionFactory polling(Duration deadline) {
        return Awaitility.await()
                .atMost(deadline)
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval((count, _) -> Collections.min(List.of(FIRST_POLL.multipliedBy(count), SLOWEST_POLL)))
                .ignoreExceptionsInstanceOf(UncheckedIOException.class);
    }
}
