package io.leanleaf.service.telemetry;

import io.leanleaf.service.node.NodeEvent;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import reactor.core.publisher.BufferOverflowStrategy;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.scheduler.Schedulers;

/** Hands events to those who watch. A slow watcher loses its oldest events and never holds up the node. */
public final class Watchers {
    public static final int MAX_WATCHERS = 32;
    public static final int BUFFER = 4096;

    /** An event, and how many were dropped since the one before. */
    public record Delivery(Instant time, NodeEvent event, long lost) {}

    private final List<Consumer<Delivery>> watchers = new CopyOnWriteArrayList<>();

    public boolean isFull() {
        return watchers.size() >= MAX_WATCHERS;
    }

    void publish(Supplier<NodeEvent> event) {
        if (!watchers.isEmpty()) {
            Delivery delivery = new Delivery(Instant.now(), event.get(), 0);
            watchers.forEach(watcher -> watcher.accept(delivery));
        }
    }

    /** The events from the time of subscription on. They arrive on a thread other than the owner's. */
    public Flux<Delivery> watch(Predicate<NodeEvent> wanted) {
        return Flux.defer(() -> {
            AtomicLong lost = new AtomicLong();
            return Flux.<Delivery>create(sink -> attach(sink, wanted), FluxSink.OverflowStrategy.IGNORE)
                    .onBackpressureBuffer(BUFFER, _ -> lost.incrementAndGet(), BufferOverflowStrategy.DROP_OLDEST)
                    .map(delivery -> new Delivery(delivery.time(), delivery.event(), lost.getAndSet(0)))
                    .publishOn(Schedulers.parallel(), 32);
        });
    }

    private synchronized void attach(FluxSink<Delivery> sink, Predicate<NodeEvent> wanted) {
        if (isFull()) {
            sink.complete();
            return;
        }
        Consumer<Delivery> watcher = delivery -> {
            if (wanted.test(delivery.event())) {
                sink.next(delivery);
            }
        };
        watchers.add(watcher);
        sink.onDispose(() -> watchers.remove(watcher));
    }
}
