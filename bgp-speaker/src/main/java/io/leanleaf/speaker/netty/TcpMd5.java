package io.leanleaf.speaker.netty;

import io.leanleaf.codec.address.IpPrefix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Sets a socket's TCP MD5 key for a whole prefix, which Netty's own option cannot do. */
final class TcpMd5 {
    private static final int IPPROTO_TCP = 6;
    private static final int TCP_MD5SIG_EXT = 32;
    private static final byte FLAG_PREFIX = 1;
    private static final short AF_INET = 2;
    private static final short AF_INET6 = 10;

    // struct tcp_md5sig, which starts with a socket address.
    private static final int FLAGS = 128;
    private static final int PREFIX_LENGTH = 129;
    private static final int KEY_LENGTH = 130;
    private static final int KEY = 136;
    private static final int SIZE = 216;

    @SuppressWarnings("restricted")
    private static final MethodHandle SETSOCKOPT = Linker.nativeLinker()
            .downcallHandle(
                    Linker.nativeLinker().defaultLookup().findOrThrow("setsockopt"),
                    FunctionDescriptor.of(
                            ValueLayout.JAVA_INT,
                            ValueLayout.JAVA_INT,
                            ValueLayout.JAVA_INT,
                            ValueLayout.JAVA_INT,
                            ValueLayout.ADDRESS,
                            ValueLayout.JAVA_INT));

    private TcpMd5() {}

    /** A null key removes the range's key. */
    static void set(int socket, boolean v6Socket, IpPrefix range, @Nullable String key) {
        byte[] secret = key == null ? new byte[0] : key.getBytes(StandardCharsets.UTF_8);
        byte[] address = range.address().toBytes();
        ByteBuffer option = ByteBuffer.allocate(SIZE).order(ByteOrder.nativeOrder());
        if (v6Socket) {
            // An IPv4 range goes in as a mapped address, and keeps its own prefix length.
            option.putShort(0, AF_INET6).putShort(18, (short) -1).put(24 - address.length, address);
        } else {
            option.putShort(0, AF_INET).put(4, address);
        }
        option.put(FLAGS, FLAG_PREFIX).put(PREFIX_LENGTH, (byte) range.length());
        option.putShort(KEY_LENGTH, (short) secret.length).put(KEY, secret);
        if (call(socket, option.array()) != 0 && key != null) {
            throw new UncheckedIOException(new IOException("the kernel refuses a TCP MD5 key for " + range));
        }
    }

    private static int call(int socket, byte[] option) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment value = arena.allocateFrom(ValueLayout.JAVA_BYTE, option);
            return (int) SETSOCKOPT.invokeExact(socket, IPPROTO_TCP, TCP_MD5SIG_EXT, value, SIZE);
        } catch (Throwable e) {
            throw new IllegalStateException("setsockopt could not be called", e);
        }
    }
}
