package io.leanleaf.dataplane.linux;

import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.dataplane.netlink.Poller;
import io.leanleaf.dataplane.reconcile.Reconciler;
import io.leanleaf.dataplane.watch.Watcher;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/** The writer and the reader thread of a plane. They are in the network namespace of the thread that makes this. */
final class RunningKernel<P extends Plane> implements Kernel<P> {
    private static final Logger LOG = LoggerFactory.getLogger(RunningKernel.class);
    private static final Duration TICK = Duration.ofMillis(500);

    private final P plane;
    private final Reconciler reconciler;
    private final Watcher watcher;
    private final Resources resources;
    private final Inherited inherited;
    private final Poller poller;
    private final AtomicReference<@Nullable FluxSink<List<KernelEvent>>> subscriber = new AtomicReference<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Thread writer =
            Thread.ofPlatform().name("kernel-writer").daemon().unstarted(this::write);
    private final Thread reader =
            Thread.ofPlatform().name("kernel-reader").daemon().unstarted(this::read);

    RunningKernel(P plane, Reconciler reconciler, Watcher watcher, Resources resources) {
        this.plane = plane;
        this.reconciler = reconciler;
        this.watcher = watcher;
        this.resources = resources;
        inherited = reconciler.adopt();
        poller = resources.add(new Poller());
        reconciler.reports.onNews(poller::wake);
        writer.start();
        reader.start();
    }

    @Override
    public P plane() {
        return plane;
    }

    @Override
    public Inherited inherited() {
        return inherited;
    }

    @Override
    public Flux<List<KernelEvent>> events() {
        return Flux.create(sink -> {
            if (subscriber.compareAndSet(null, sink)) {
                sink.onRequest(_ -> poller.wake());
            } else {
                sink.error(new IllegalStateException("the kernel's events have a subscriber already"));
            }
        });
    }

    @Override
    public long count(KernelCounter counter) {
        return counter == KernelCounter.BACKLOG ? reconciler.backlog() : reconciler.ledger.get(counter);
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        reconciler.commit();
        poller.wake();
        try {
            writer.join();
            reader.join();
            resources.close();
        } catch (InterruptedException _) {
            // The threads may still use the sockets, so those are left to the end of the process.
            Thread.currentThread().interrupt();
        }
    }

    private void write() {
        long nextTick = System.nanoTime();
        try {
            while (!closed.get()) {
                try {
                    if (System.nanoTime() - nextTick >= 0) {
                        nextTick = System.nanoTime() + TICK.toNanos();
                        reconciler.tick();
                    }
                    if (!reconciler.write()) {
                        reconciler.awaitWork(Duration.ofNanos(nextTick - System.nanoTime()));
                    }
                } catch (RuntimeException e) {
                    failed("Writing to the kernel failed", e);
                    Stream.of(Reconciler.Doubt.values()).forEach(reconciler::doubt);
                    Thread.sleep(TICK);
                }
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } finally {
            reconciler.stop();
        }
    }

    private void read() {
        while (!closed.get()) {
            FluxSink<List<KernelEvent>> sink = subscriber.get();
            if (sink == null || sink.isCancelled() || sink.requestedFromDownstream() == 0) {
                poller.await(List.of(), -1);
                continue;
            }
            try {
                List<KernelEvent> events = watcher.poll();
                if (events.isEmpty()) {
                    poller.await(watcher.sockets(), -1);
                } else {
                    sink.next(events);
                }
            } catch (RuntimeException e) {
                failed("Reading from the kernel failed", e);
                watcher.distrust();
                poller.await(List.of(), (int) TICK.toMillis());
            }
        }
    }

    private void failed(String what, RuntimeException e) {
        if (e instanceof KernelException) {
            reconciler.ledger.failed(what + ": " + e.getMessage());
        } else {
            LOG.error(what, e);
        }
    }
}
