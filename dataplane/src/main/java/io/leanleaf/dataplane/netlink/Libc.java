package io.leanleaf.dataplane.netlink;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;

/**
 * The C functions that we call. Each takes at most six integers or pointers, which 64-bit Linux passes in registers, so
 * one method handle serves them all. Linking one for each would delay the start.
 */
@SuppressWarnings("restricted")
final class Libc {
    static final MemoryLayout ERRNO = Linker.Option.captureStateLayout();

    static final MemorySegment SOCKET = find("socket");
    static final MemorySegment BIND = find("bind");
    static final MemorySegment SETSOCKOPT = find("setsockopt");
    static final MemorySegment GETSOCKOPT = find("getsockopt");
    static final MemorySegment GETSOCKNAME = find("getsockname");
    static final MemorySegment SENDTO = find("sendto");
    static final MemorySegment RECV = find("recv");
    static final MemorySegment POLL = find("poll");
    static final MemorySegment EVENTFD = find("eventfd");
    static final MemorySegment READ = find("read");
    static final MemorySegment WRITE = find("write");
    static final MemorySegment IOCTL = find("ioctl");
    static final MemorySegment CLOSE = find("close");

    private static final ValueLayout WORD = ValueLayout.JAVA_LONG;
    private static final MethodHandle CALL = Linker.nativeLinker()
            .downcallHandle(
                    FunctionDescriptor.of(WORD, WORD, WORD, WORD, WORD, WORD, WORD),
                    Linker.Option.captureCallState("errno"));

    private Libc() {}

    /** Returns the function's result, or the negated error number. An interrupted call is made again. */
    static int call(MemorySegment function, MemorySegment errno, long... arguments) {
        while (true) {
            int result = (int) invoke(function, errno, arguments);
            if (result >= 0) {
                return result;
            }
            int error = errno.get(ValueLayout.JAVA_INT, 0);
            if (error != Errno.EINTR || function.equals(CLOSE)) {
                return -error;
            }
        }
    }

    static String describe(int errno) {
        long text = invoke(find("strerror"), java.lang.foreign.Arena.ofAuto().allocate(ERRNO), errno);
        return MemorySegment.ofAddress(text).reinterpret(256).getString(0);
    }

    private static long invoke(MemorySegment function, MemorySegment errno, long... arguments) {
        long[] a = Arrays.copyOf(arguments, 6);
        try {
            return (long) CALL.invokeExact(function, errno, a[0], a[1], a[2], a[3], a[4], a[5]);
        } catch (Throwable e) {
            throw new IllegalStateException("cannot call the C library", e);
        }
    }

    private static MemorySegment find(String name) {
        return Linker.nativeLinker().defaultLookup().findOrThrow(name);
    }
}
