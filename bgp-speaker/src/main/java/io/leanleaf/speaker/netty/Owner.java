package io.leanleaf.speaker.netty;

import io.leanleaf.speaker.time.Clock;
import io.leanleaf.speaker.time.Throttle;
import io.leanleaf.speaker.time.Timers;
import io.netty.channel.DefaultSelectStrategyFactory;
import io.netty.channel.EventLoop;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.ScheduledFuture;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that owns the protocol state. Each turn takes in whatever events are ready, runs the timers that are due,
 * and then <em>settles</em>: it acts on all the changes at once. Under load the turns grow, and so do the batches.
 */
public final class Owner implements Executor, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Owner.class);

    /** With the size of a read, this bounds how long timers, the API and urgent routes wait behind bulk input. */
    private static final int SOCKETS_PER_TURN = 32;

    private final EventLoop loop = new SingleThreadIoEventLoop(
            null,
            new DefaultThreadFactory("owner"),
            EpollIoHandler.newFactory(SOCKETS_PER_TURN, DefaultSelectStrategyFactory.INSTANCE));
    private final Timers timers = new Timers(Clock.SYSTEM);
    private final Throttle throttle = new Throttle(timers);
    private BooleanSupplier settle = () -> false;
    private boolean settleScheduled;
    private boolean halted;
    private @Nullable ScheduledFuture<?> alarm;
    private long alarmAt;

    /** {@code settle} ends each turn, and returns whether it has more to do at once. */
    public void onSettle(BooleanSupplier settle) {
        this.settle = settle;
    }

    /** From now on no timer runs and no turn is settled. */
    public void halt() {
        halted = true;
    }

    public Timers timers() {
        return timers;
    }

    EventLoop loop() {
        return loop;
    }

    /** From any thread. */
    @Override
    public void execute(Runnable task) {
        loop.execute(() -> {
            guard(task);
            requestSettle();
        });
    }

    /** Runs a task on the owner and waits for it. What it throws is thrown here. */
    public <T> T call(Supplier<T> task) {
        try {
            return CompletableFuture.supplyAsync(task, this).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    void requestSettle() {
        if (!settleScheduled && !loop.isShuttingDown()) {
            settleScheduled = true;
            // Unlike a plain task, a scheduled one lets the loop poll its sockets first.
            var _ = loop.schedule(this::endTurn, 0, TimeUnit.NANOSECONDS);
        }
    }

    private void endTurn() {
        settleScheduled = false;
        if (halted) {
            return;
        }
        guard(timers::runDue);
        guard(() -> {
            if (settle.getAsBoolean()) {
                requestSettle();
            }
        });
        timers.nextDeadline().ifPresent(this::wakeAt);
    }

    private void wakeAt(long deadline) {
        if (loop.isShuttingDown() || (alarm != null && !alarm.isDone() && alarmAt - deadline <= 0)) {
            return;
        }
        if (alarm != null) {
            alarm.cancel(false);
        }
        alarmAt = deadline;
        alarm = loop.schedule(this::requestSettle, deadline - timers.now(), TimeUnit.NANOSECONDS);
    }

    /** A fault in one event must not stop the thread that all sessions depend on. */
    public void guard(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            if (throttle.allows(e.getClass())) {
                LOG.error("Internal error", e);
            }
        }
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
    }
}
