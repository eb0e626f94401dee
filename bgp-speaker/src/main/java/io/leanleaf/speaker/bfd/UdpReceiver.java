package io.leanleaf.speaker.bfd;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** One listening socket, whose datagrams come with their TTL. */
final class UdpReceiver {
    /** More than the socket holds, so that only a flood can leave a packet unread, and it cannot hold up our own. */
    private static final int PACKETS_PER_TURN = 16384;

    private static final int LARGEST_PACKET = 256;
    private static final short POLLIN = 1;
    private static final int POLLFD_SIZE = 8;

    // Offsets in struct msghdr and struct cmsghdr.
    private static final int NAME = 0;
    private static final int NAME_LENGTH = 8;
    private static final int VECTOR = 16;
    private static final int VECTOR_LENGTH = 24;
    private static final int CONTROL = 32;
    private static final int CONTROL_LENGTH = 40;
    private static final int HEADER_SIZE = 56;
    private static final int CONTROL_LEVEL = 8;
    private static final int CONTROL_TYPE = 12;
    private static final int CONTROL_DATA = 16;
    private static final int CONTROL_SIZE = 24;

    private final Libc libc;
    private final int fd;
    private final boolean multihop;
    private final Arena arena = Arena.ofAuto();
    private final MemorySegment header = arena.allocate(HEADER_SIZE, Long.BYTES);
    private final MemorySegment source = arena.allocate(SocketAddresses.LARGEST, Long.BYTES);
    private final MemorySegment control = arena.allocate(CONTROL_SIZE, Long.BYTES);
    private final MemorySegment payload = arena.allocate(LARGEST_PACKET);

    UdpReceiver(Libc libc, int fd, boolean multihop) {
        this.libc = libc;
        this.fd = fd;
        this.multihop = multihop;
        MemorySegment vector = arena.allocateFrom(JAVA_LONG, payload.address(), LARGEST_PACKET);
        header.set(ADDRESS, NAME, source);
        header.set(ADDRESS, VECTOR, vector);
        header.set(JAVA_LONG, VECTOR_LENGTH, 1);
        header.set(ADDRESS, CONTROL, control);
    }

    /** Returns a call that waits, for at most so many milliseconds, until one of the sockets has a datagram. */
    static IntConsumer waiter(Libc libc, List<UdpReceiver> receivers) {
        MemorySegment descriptors = Arena.ofAuto().allocate((long) POLLFD_SIZE * receivers.size(), Integer.BYTES);
        long offset = 0;
        for (UdpReceiver receiver : receivers) {
            descriptors.set(JAVA_INT, offset, receiver.fd);
            descriptors.set(JAVA_SHORT, offset + Integer.BYTES, POLLIN);
            offset += POLLFD_SIZE;
        }
        return millis -> libc.poll(descriptors, receivers.size(), millis);
    }

    void drain(Consumer<BfdNetwork.Arrival> receiver) {
        for (int count = 0; count < PACKETS_PER_TURN; count++) {
            header.set(JAVA_INT, NAME_LENGTH, SocketAddresses.LARGEST);
            header.set(JAVA_LONG, CONTROL_LENGTH, CONTROL_SIZE);
            int size = libc.receiveMessage(fd, header);
            if (size < 0) {
                return;
            }
            ControlPacket packet = ControlPacket.decode(payload.asByteBuffer().limit(size));
            if (packet != null) {
                receiver.accept(new BfdNetwork.Arrival(SocketAddresses.read(source), multihop, ttl(), packet));
            }
        }
    }

    private int ttl() {
        int level = control.get(JAVA_INT, CONTROL_LEVEL);
        int type = control.get(JAVA_INT, CONTROL_TYPE);
        boolean isTtl = (level == UdpSockets.SOL_IP && type == UdpSockets.IP_TTL)
                || (level == UdpSockets.SOL_IPV6 && type == UdpSockets.IPV6_HOPLIMIT);
        return isTtl && header.get(JAVA_LONG, CONTROL_LENGTH) > CONTROL_DATA ? control.get(JAVA_INT, CONTROL_DATA) : 0;
    }

    void close() {
        libc.close(fd);
    }
}
