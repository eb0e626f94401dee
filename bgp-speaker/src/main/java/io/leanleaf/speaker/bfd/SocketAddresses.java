package io.leanleaf.speaker.bfd;

import io.leanleaf.codec.address.IpAddress;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;

/** {@code sockaddr_in} and {@code sockaddr_in6}. */
final class SocketAddresses {
    static final int LARGEST = 28;

    private static final short AF_INET = 2;
    private static final short AF_INET6 = 10;
    private static final int V4_SIZE = 16;
    private static final int PORT = 2;
    private static final int V4_ADDRESS = 4;
    private static final int V6_ADDRESS = 8;
    private static final long V4_MAPPED = 0xffff;

    private SocketAddresses() {}

    static int family(IpAddress address) {
        return address.v6() ? AF_INET6 : AF_INET;
    }

    /** Fills the start of {@code space}, and returns that part. */
    static MemorySegment write(MemorySegment space, IpAddress address, int port) {
        MemorySegment struct =
                space.asSlice(0, address.v6() ? LARGEST : V4_SIZE).fill((byte) 0);
        struct.set(ValueLayout.JAVA_SHORT, 0, (short) family(address));
        struct.asByteBuffer()
                .putShort(PORT, (short) port)
                .put(address.v6() ? V6_ADDRESS : V4_ADDRESS, address.toBytes());
        return struct;
    }

    static IpAddress read(MemorySegment struct) {
        ByteBuffer bytes = struct.asByteBuffer();
        if (struct.get(ValueLayout.JAVA_SHORT, 0) == AF_INET) {
            return IpAddress.v4(bytes.getInt(V4_ADDRESS));
        }
        long high = bytes.getLong(V6_ADDRESS);
        long low = bytes.getLong(V6_ADDRESS + Long.BYTES);
        return high == 0 && low >>> 32 == V4_MAPPED ? IpAddress.v4((int) low) : IpAddress.v6(high, low);
    }
}
