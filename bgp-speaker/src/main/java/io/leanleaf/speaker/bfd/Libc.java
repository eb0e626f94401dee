package io.leanleaf.speaker.bfd;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.lang.invoke.MethodHandle;

/**
 * The system calls of the BFD sockets, on 64-bit Linux. Neither the JDK nor Netty can read a datagram's TTL, and the
 * kernel's minimum TTL applies to TCP alone. A call returns its result, or the negated {@code errno}. An instance
 * serves one thread at a time.
 */
@SuppressWarnings("restricted")
final class Libc {
    static final int EADDRINUSE = 98;

    private static final Linker LINKER = Linker.nativeLinker();
    private static final StructLayout CALL_STATE = Linker.Option.captureStateLayout();
    private static final long ERRNO = CALL_STATE.byteOffset(MemoryLayout.PathElement.groupElement("errno"));

    private static final MethodHandle SOCKET = link("socket", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT);
    private static final MethodHandle SETSOCKOPT =
            link("setsockopt", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT);
    private static final MethodHandle BIND = link("bind", JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT);
    private static final MethodHandle SENDTO =
            link("sendto", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT);
    private static final MethodHandle RECVMSG = link("recvmsg", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT);
    private static final MethodHandle POLL = link("poll", JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT);
    private static final MethodHandle CLOSE = link("close", JAVA_INT, JAVA_INT);
    private static final MethodHandle STRERROR = link("strerror", ADDRESS, JAVA_INT);

    private final MemorySegment state = Arena.ofAuto().allocate(CALL_STATE);
    private final MemorySegment option = Arena.ofAuto().allocate(JAVA_INT);

    private static MethodHandle link(String name, MemoryLayout result, MemoryLayout... arguments) {
        return LINKER.downcallHandle(
                LINKER.defaultLookup().findOrThrow(name),
                FunctionDescriptor.of(result, arguments),
                Linker.Option.captureCallState("errno"));
    }

    int socket(int family, int type) {
        return call(() -> (int) SOCKET.invokeExact(state, family, type, 0));
    }

    int setOption(int fd, int level, int name, int value) {
        option.set(JAVA_INT, 0, value);
        return call(() -> (int) SETSOCKOPT.invokeExact(state, fd, level, name, option, Integer.BYTES));
    }

    int bind(int fd, MemorySegment address) {
        return call(() -> (int) BIND.invokeExact(state, fd, address, (int) address.byteSize()));
    }

    int sendTo(int fd, MemorySegment data, MemorySegment address) {
        return call(() ->
                (long) SENDTO.invokeExact(state, fd, data, data.byteSize(), 0, address, (int) address.byteSize()));
    }

    int receiveMessage(int fd, MemorySegment header) {
        return call(() -> (long) RECVMSG.invokeExact(state, fd, header, 0));
    }

    int poll(MemorySegment descriptors, long count, int millis) {
        return call(() -> (int) POLL.invokeExact(state, descriptors, count, millis));
    }

    void close(int fd) {
        call(() -> (int) CLOSE.invokeExact(state, fd));
    }

    /** The text for the result of a call that failed. */
    String describe(int result) {
        try {
            MemorySegment text = (MemorySegment) STRERROR.invokeExact(state, -result);
            return text.reinterpret(Integer.MAX_VALUE).getString(0);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    private int call(Call call) {
        try {
            long result = call.run();
            return result < 0 ? -state.get(JAVA_INT, ERRNO) : (int) result;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    private interface Call {
        long run() throws Throwable;
    }
}
