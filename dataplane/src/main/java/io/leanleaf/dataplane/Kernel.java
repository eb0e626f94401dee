package io.leanleaf.dataplane;

import java.util.List;
import reactor.core.publisher.Flux;

/** An open connection to the kernel, with the threads that serve it. */
public interface Kernel<P extends Plane> extends AutoCloseable {
    P plane();

    Inherited inherited();

    /** Batches of events for one subscriber. While it asks for none, the sockets are not read. */
    Flux<List<KernelEvent>> events();

    /** A counter's recent value. Any thread may call this, and it does not block. */
    long count(KernelCounter counter);

    /** Stops the threads and leaves the kernel forwarding. */
    @Override
    void close();
}
