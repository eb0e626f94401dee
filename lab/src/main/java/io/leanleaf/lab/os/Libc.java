package io.leanleaf.lab.os;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The C functions that the lab needs. All take integers and pointers, so one 64-bit signature serves them. */
enum Libc {
    BIND,
    CLOSE,
    IF_NAMETOINDEX,
    KILL,
    OPEN,
    POLL,
    RECV,
    SEND,
    SETNS,
    SETSOCKOPT,
    SOCKET,
    UNSHARE;

    private static final int MAX_ARGUMENTS = 5;

    private static final class Functions {
        static final MethodHandle CALL = link();
        static final ThreadLocal<MemorySegment> ERRNO =
                ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(Linker.Option.captureStateLayout()));
        static final List<MemorySegment> ADDRESSES = Stream.of(Libc.values())
                .map(function -> Linker.nativeLinker().defaultLookup().findOrThrow(function.toString()))
                .toList();

        @SuppressWarnings("restricted")
        private static MethodHandle link() {
            MemoryLayout[] arguments = new MemoryLayout[MAX_ARGUMENTS];
            Arrays.fill(arguments, JAVA_LONG);
            return Linker.nativeLinker()
                    .downcallHandle(
                            FunctionDescriptor.of(JAVA_INT, arguments), Linker.Option.captureCallState("errno"));
        }
    }

    /** The function's result, or minus {@code errno}. */
    int attempt(long... arguments) {
        long[] a = Arrays.copyOf(arguments, MAX_ARGUMENTS);
        MemorySegment errno = Functions.ERRNO.get();
        @SuppressWarnings("EnumOrdinal") // The list is made from values().
        MemorySegment function = Functions.ADDRESSES.get(ordinal());
        try {
            int result = (int) Functions.CALL.invokeExact(function, errno, a[0], a[1], a[2], a[3], a[4]);
            return result < 0 ? -errno.get(JAVA_INT, 0) : result;
        } catch (Throwable e) {
            throw new IllegalStateException("cannot call " + this, e);
        }
    }

    int call(long... arguments) {
        int result = attempt(arguments);
        if (result < 0) {
            throw new IllegalStateException(this + " failed with errno " + -result);
        }
        return result;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
