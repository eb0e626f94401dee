package io.leanleaf.dataplane.netlink;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.leanleaf.dataplane.KernelException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Lets one thread sleep until a socket has data or any other thread wakes it. */
public final class Poller implements AutoCloseable {
    private static final int NON_BLOCKING = 0x800;
    private static final short POLLIN = 1;
    private static final int POLLFD = 8;
    private static final int MAX_SOCKETS = 15;

    private final MemorySegment sleeperErrno = Arena.ofAuto().allocate(Libc.ERRNO);
    private final MemorySegment wakerErrno = Arena.ofAuto().allocate(Libc.ERRNO);
    private final MemorySegment entries = Arena.ofAuto().allocate((MAX_SOCKETS + 1L) * POLLFD, Long.BYTES);
    private final MemorySegment one = Arena.ofAuto().allocateFrom(JAVA_LONG, 1);
    private final int event = Libc.call(Libc.EVENTFD, sleeperErrno, 0, NON_BLOCKING | Descriptor.CLOSE_ON_EXEC);
    private boolean closed;

    public Poller() {
        if (event < 0) {
            throw new KernelException("cannot open an event descriptor: " + Errno.text(-event));
        }
    }

    public void await(List<Netlink> sockets, int millis) {
        watch(0, event);
        for (int i = 0; i < sockets.size(); i++) {
            watch(i + 1, sockets.get(i).descriptor.number);
        }
        Libc.call(Libc.POLL, sleeperErrno, entries.address(), sockets.size() + 1L, millis);
        Libc.call(Libc.READ, sleeperErrno, event, entries.address(), Long.BYTES);
    }

    public synchronized void wake() {
        if (!closed) {
            Libc.call(Libc.WRITE, wakerErrno, event, one.address(), Long.BYTES);
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            Libc.call(Libc.CLOSE, wakerErrno, event);
        }
    }

    private void watch(long slot, int descriptor) {
        entries.set(JAVA_INT, slot * POLLFD, descriptor);
        entries.set(JAVA_SHORT, slot * POLLFD + 4, POLLIN);
    }
}
