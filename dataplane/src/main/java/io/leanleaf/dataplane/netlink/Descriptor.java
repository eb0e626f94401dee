package io.leanleaf.dataplane.netlink;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.leanleaf.dataplane.KernelException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A socket, used by one thread at a time. Methods that return an int return a negated error number on failure. */
public final class Descriptor implements AutoCloseable {
    public static final int AF_UNIX = 1;
    public static final int AF_INET = 2;
    public static final int AF_INET6 = 10;
    public static final int AF_NETLINK = 16;
    public static final int AF_PACKET = 17;
    public static final int DATAGRAM = 2;
    public static final int RAW = 3;

    static final int SOL_SOCKET = 1;
    static final int CLOSE_ON_EXEC = 0x80000;

    private static final int SO_ATTACH_FILTER = 26;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int SIOCGIFFLAGS = 0x8913;
    private static final int LINK_NAME_SIZE = 16;
    private static final int IFF_RUNNING = 0x40;
    private static final int MAX_DATAGRAM = 32 * 1024;

    final int number;

    private final MemorySegment errno = Arena.ofAuto().allocate(Libc.ERRNO);
    private final MemorySegment small = Arena.ofAuto().allocate(128, Long.BYTES);
    private MemorySegment data = Arena.ofAuto().allocate(MAX_DATAGRAM, Long.BYTES);
    private boolean closed;

    public Descriptor(int domain, int type, int protocol, String purpose) {
        number = Libc.call(Libc.SOCKET, errno, domain, type | CLOSE_ON_EXEC, protocol);
        if (number < 0) {
            throw new KernelException("cannot open a socket for " + purpose + ": " + Errno.text(-number));
        }
    }

    public int bind(byte[] address) {
        return Libc.call(Libc.BIND, errno, number, copy(address, small), address.length);
    }

    public int setOption(int level, int name, int value) {
        small.set(JAVA_INT, 0, value);
        return Libc.call(Libc.SETSOCKOPT, errno, number, level, name, small.address(), Integer.BYTES);
    }

    int option(int level, int name) {
        small.set(JAVA_INT, 4, Integer.BYTES);
        int result = Libc.call(Libc.GETSOCKOPT, errno, number, level, name, small.address(), small.address() + 4);
        return result < 0 ? result : small.get(JAVA_INT, 0);
    }

    /** Whether the link of that name exists and is not running. Unlike netlink, this never waits for the kernel's lock. */
    boolean isStopped(String link) {
        small.fill((byte) 0).setString(0, link);
        return Libc.call(Libc.IOCTL, errno, number, SIOCGIFFLAGS, small.address()) >= 0
                && (small.get(JAVA_SHORT, LINK_NAME_SIZE) & IFF_RUNNING) == 0;
    }

    /** The port id in a netlink socket's address. */
    int netlinkPort() {
        small.set(JAVA_INT, 16, 12);
        Libc.call(Libc.GETSOCKNAME, errno, number, small.address(), small.address() + 16);
        return small.get(JAVA_INT, 4);
    }

    int attach(SocketFilter filter) {
        small.set(JAVA_SHORT, 0, (short) filter.length());
        small.set(JAVA_LONG, 8, copy(filter.toBytes(), data));
        return Libc.call(Libc.SETSOCKOPT, errno, number, SOL_SOCKET, SO_ATTACH_FILTER, small.address(), 16);
    }

    /** Sends without waiting for room. */
    public int send(byte[] bytes, int offset, int length, byte[] address) {
        if (length > data.byteSize()) {
            data = Arena.ofAuto().allocate(2L * length, Long.BYTES);
        }
        MemorySegment.copy(bytes, offset, data, JAVA_BYTE, 0, length);
        return Libc.call(
                Libc.SENDTO, errno, number, data.address(), length, MSG_DONTWAIT, copy(address, small), address.length);
    }

    /** Receives one datagram and returns its length; {@link #received} has its content until the next call. */
    public int receive(boolean wait) {
        return Libc.call(Libc.RECV, errno, number, data.address(), MAX_DATAGRAM, wait ? 0 : MSG_DONTWAIT);
    }

    public byte[] received(int length) {
        byte[] bytes = new byte[length];
        MemorySegment.copy(data, JAVA_BYTE, 0, bytes, 0, length);
        return bytes;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            Libc.call(Libc.CLOSE, errno, number);
        }
    }

    private static long copy(byte[] bytes, MemorySegment to) {
        MemorySegment.copy(bytes, 0, to, JAVA_BYTE, 0, bytes.length);
        return to.address();
    }
}
