package io.leanleaf.lab.os;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.Consumer;

/** An AF_PACKET socket on one device, with a thread that hands its frames to a consumer. */
public final class PacketSocket implements AutoCloseable {
    /** Which frames a socket is given. */
    public enum Scope {
        /** Those that arrive, but for TCP, which would only slow a transfer down. */
        INCOMING_BUT_TCP,
        INCOMING,
        BOTH_WAYS
    }

    private static final int AF_PACKET = 17;
    private static final int SOCK_RAW_CLOEXEC = 0x8_0003;
    private static final short ETH_P_ALL_SWAPPED = 0x0300;
    private static final int SOL_SOCKET = 1;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int SOL_PACKET = 263;
    private static final int PACKET_IGNORE_OUTGOING = 23;
    private static final int MSG_DONTWAIT = 0x40;
    private static final long POLLIN = 1L << 32;
    private static final int POLL_MILLIS = 500;
    private static final int BUFFER_BYTES = 32 << 20;
    private static final int MAX_FRAME = 66_000;

    /** Classic BPF: drop IPv4 and IPv6 whose protocol is 6. */
    private static final long[] NO_TCP = {
        instruction(0x28, 0, 0, 12),
        instruction(0x15, 0, 2, 0x0800),
        instruction(0x30, 0, 0, 23),
        instruction(0x05, 0, 0, 2),
        instruction(0x15, 0, 3, 0x86dd),
        instruction(0x30, 0, 0, 20),
        instruction(0x15, 0, 1, 6),
        instruction(0x06, 0, 0, 0),
        instruction(0x06, 0, 0, MAX_FRAME)
    };

    private final int descriptor;
    private final Consumer<byte[]> consumer;
    private final MemorySegment received = Arena.ofAuto().allocate(MAX_FRAME);
    private final MemorySegment sent = Arena.ofAuto().allocate(MAX_FRAME);
    private final Object sending = new Object();
    private volatile boolean closed;

    public PacketSocket(Namespace namespace, String device, Scope scope, Consumer<byte[]> consumer) {
        this.consumer = consumer;
        descriptor = namespace.call(() -> open(device, scope));
        Thread.ofPlatform().daemon().name(namespace + "-" + device).start(this::read);
    }

    /** Sends a frame. As on a wire, it is lost without a word if the link is down. */
    public void send(byte[] frame) {
        synchronized (sending) {
            if (!closed) {
                MemorySegment.copy(frame, 0, sent, JAVA_BYTE, 0, frame.length);
                Libc.SEND.attempt(descriptor, sent.address(), frame.length, 0);
            }
        }
    }

    /** Hands over all frames that have arrived, so that a count does not depend on when the reader last ran. */
    public synchronized void drain() {
        while (!closed) {
            int length = Libc.RECV.attempt(descriptor, received.address(), MAX_FRAME, MSG_DONTWAIT);
            if (length < 0) {
                return;
            }
            consumer.accept(received.asSlice(0, length).toArray(JAVA_BYTE));
        }
    }

    private void read() {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment poll = arena.allocateFrom(java.lang.foreign.ValueLayout.JAVA_LONG, POLLIN | descriptor);
            while (!closed) {
                Libc.POLL.attempt(poll.address(), 1, POLL_MILLIS);
                drain();
            }
        }
        synchronized (this) {
            synchronized (sending) {
                Libc.CLOSE.call(descriptor);
            }
        }
    }

    private static int open(String device, Scope scope) {
        try (Arena arena = Arena.ofConfined()) {
            int index = Libc.IF_NAMETOINDEX.call(arena.allocateFrom(device).address());
            if (index == 0) {
                throw new IllegalArgumentException("there is no device " + device);
            }
            int socket = Libc.SOCKET.call(AF_PACKET, SOCK_RAW_CLOEXEC, 0);
            option(socket, SOL_SOCKET, SO_RCVBUFFORCE, arena.allocateFrom(JAVA_INT, BUFFER_BYTES));
            if (scope != Scope.BOTH_WAYS) {
                option(socket, SOL_PACKET, PACKET_IGNORE_OUTGOING, arena.allocateFrom(JAVA_INT, 1));
            }
            if (scope == Scope.INCOMING_BUT_TCP) {
                var word = java.lang.foreign.ValueLayout.JAVA_LONG;
                long program = arena.allocateFrom(word, NO_TCP).address();
                option(socket, SOL_SOCKET, SO_ATTACH_FILTER, arena.allocateFrom(word, NO_TCP.length, program));
            }
            MemorySegment address = arena.allocate(20, 4);
            address.set(JAVA_SHORT, 0, (short) AF_PACKET);
            address.set(JAVA_SHORT, 2, ETH_P_ALL_SWAPPED);
            address.set(JAVA_INT, 4, index);
            Libc.BIND.call(socket, address.address(), address.byteSize());
            return socket;
        }
    }

    private static void option(int socket, int level, int name, MemorySegment value) {
        Libc.SETSOCKOPT.call(socket, level, name, value.address(), value.byteSize());
    }

    private static long instruction(int code, int ifTrue, int ifFalse, long operand) {
        return operand << 32 | (long) ifFalse << 24 | (long) ifTrue << 16 | code;
    }

    /** The reader closes the descriptor a moment later, since that takes the kernel a grace period. */
    @Override
    public void close() {
        closed = true;
    }
}
