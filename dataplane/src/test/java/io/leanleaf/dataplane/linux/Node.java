package io.leanleaf.dataplane.linux;

import static io.leanleaf.dataplane.linux.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.Plane;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;

/** A machine with a data plane, for which the test plays the daemon. */
final class Node<P extends Plane> {
    final Namespace namespace;
    final IpAddress vtep;
    final Queue<KernelEvent> events = new ConcurrentLinkedQueue<>();
    Kernel<P> kernel;

    private final Function<KernelOptions, Kernel<P>> opener;
    private reactor.core.Disposable subscription;
    private volatile Semaphore pause;

    Node(Namespace namespace, IpAddress vtep, Function<KernelOptions, Kernel<P>> opener) {
        this.namespace = namespace;
        this.vtep = vtep;
        this.opener = opener;
        start();
    }

    static KernelOptions options(IpAddress vtep) {
        return new KernelOptions(vtep, 4789, 0, 76, 1000, 1000);
    }

    void start() {
        events.clear();
        kernel = namespace.open(() -> opener.apply(options(vtep)));
        subscription = kernel.events().subscribe(batch -> {
            events.addAll(batch);
            Semaphore held = pause;
            if (held != null) {
                held.acquireUninterruptibly();
            }
        });
    }

    void stop() {
        subscription.dispose();
        kernel.close();
    }

    /** States something and waits until all of it is in the kernel. */
    void state(Consumer<P> statements) {
        statements.accept(kernel.plane());
        awaitBarrier();
        eventually(() -> assertThat(kernel.count(KernelCounter.BACKLOG)).isZero());
        // The last slice may have been taken but not yet written.
        awaitBarrier();
    }

    /** Runs an action while the subscriber is stuck, so that no notification is read. */
    void whileDeaf(Runnable action) {
        Semaphore held = new Semaphore(0);
        pause = held;
        try {
            kernel.plane().barrier();
            kernel.plane().commit();
            eventually(() -> assertThat(held.hasQueuedThreads()).isTrue());
            action.run();
        } finally {
            pause = null;
            held.release();
        }
    }

    void awaitEvent(KernelEvent event) {
        eventually(() -> assertThat(events).contains(event));
    }

    <E extends KernelEvent> List<E> events(Class<E> kind) {
        return events.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    String sh(String script) {
        return namespace.sh(script);
    }

    String fdb() {
        return sh("bridge fdb show dev vx100");
    }

    private void awaitBarrier() {
        long token = kernel.plane().barrier();
        kernel.plane().commit();
        eventually(() -> assertThat(events(KernelEvent.Applied.class)).anyMatch(applied -> applied.token() >= token));
    }
}
