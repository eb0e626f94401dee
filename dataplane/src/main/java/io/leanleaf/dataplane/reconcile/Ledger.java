package io.leanleaf.dataplane.reconcile;

import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.netlink.Failure;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The counters, and the log of what went wrong. Thread-safe. */
public final class Ledger {
    private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);
    private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();

    private final AtomicLongArray counts = new AtomicLongArray(KernelCounter.values().length);
    private final Map<KernelCounter, Long> readings = new EnumMap<>(KernelCounter.class);
    private long quietUntil = System.nanoTime();

    @SuppressWarnings("EnumOrdinal")
    public long get(KernelCounter counter) {
        return counts.get(counter.ordinal());
    }

    @SuppressWarnings("EnumOrdinal")
    public void add(KernelCounter counter, long amount) {
        counts.addAndGet(counter.ordinal(), amount);
    }

    /** Follows one of the kernel's counters, which starts again from zero when its table is made again. */
    public synchronized void follow(KernelCounter counter, long reading) {
        long before = Objects.requireNonNullElse(readings.put(counter, reading), 0L);
        add(counter, reading >= before ? reading - before : reading);
    }

    public void repaired(String what) {
        add(KernelCounter.REPAIRS, 1);
        if (mayLog()) {
            LOG.info("Putting back {}, which something else changed", what);
        }
    }

    public void refused(String what, Failure failure) {
        failed("The kernel refused " + what + ": " + failure.reason());
    }

    public void failed(String message) {
        add(KernelCounter.NETLINK_ERRORS, 1);
        if (mayLog()) {
            LOG.warn("{}; trying again", message);
        }
    }

    private synchronized boolean mayLog() {
        long now = System.nanoTime();
        if (now - quietUntil < 0) {
            return false;
        }
        quietUntil = now + QUIET_NANOS;
        return true;
    }
}
