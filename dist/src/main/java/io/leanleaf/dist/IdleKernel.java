package io.leanleaf.dist;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.Plane;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** A data plane that writes nothing, says that all is done, and reports what it is told to. */
final class IdleKernel<P extends Plane> implements Kernel<P> {
    private final Sinks.Many<List<KernelEvent>> events = Sinks.many().unicast().onBackpressureBuffer();
    private final AtomicLong tokens = new AtomicLong();
    private final P plane;

    IdleKernel(Class<P> type) {
        plane = type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (_, method, arguments) -> called(method, arguments)));
    }

    synchronized void report(KernelEvent... batch) {
        events.tryEmitNext(List.of(batch)).orThrow();
    }

    private @Nullable Object called(Method method, Object[] arguments) {
        if (method.getName().equals("barrier")) {
            long token = tokens.incrementAndGet();
            report(new KernelEvent.Applied(token));
            return token;
        }
        if (method.getName().equals("putVpn")) {
            report(new KernelEvent.VpnState((Vni) arguments[0], null));
        }
        return null;
    }

    @Override
    public P plane() {
        return plane;
    }

    @Override
    public Inherited inherited() {
        return Inherited.NOTHING;
    }

    @Override
    public Flux<List<KernelEvent>> events() {
        return events.asFlux();
    }

    @Override
    public long count(KernelCounter counter) {
        return 0;
    }

    @Override
    public void close() {}
}
