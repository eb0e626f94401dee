package io.leanleaf.speaker.bfd;

import io.leanleaf.codec.address.IpAddress;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.ThreadLocalRandom;

/** Opens the UDP sockets of BFD and sends on them. An instance serves one thread at a time. */
final class UdpSockets {
    static final int SOL_IP = 0;
    static final int IP_TTL = 2;
    static final int SOL_IPV6 = 41;
    static final int IPV6_HOPLIMIT = 52;

    private static final int NONBLOCKING_DATAGRAMS = 2 | 0x800 | 0x80000;
    private static final int SOL_SOCKET = 1;
    private static final int SO_RCVBUF = 8;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int IP_TOS = 1;
    private static final int IP_RECVTTL = 12;
    private static final int IPV6_UNICAST_HOPS = 16;
    private static final int IPV6_V6ONLY = 26;
    private static final int IPV6_RECVHOPLIMIT = 51;
    private static final int IPV6_TCLASS = 67;
    private static final int NETWORK_CONTROL = 0xc0;

    /** About a second of packets from 2,000 peers. */
    private static final int RECEIVE_BYTES = 4 << 20;

    private static final int FIRST_SOURCE_PORT = 49152;
    private static final int SOURCE_PORTS = 16384;

    private final Libc libc;
    private final MemorySegment address = Arena.ofAuto().allocate(SocketAddresses.LARGEST, Long.BYTES);
    private final MemorySegment payload = Arena.ofAuto().allocate(ControlPacket.LENGTH);
    private int nextPort = ThreadLocalRandom.current().nextInt(SOURCE_PORTS);

    UdpSockets(Libc libc) {
        this.libc = libc;
    }

    /** An unspecified address takes both families, where the machine has IPv6. */
    int listen(IpAddress wanted, int port) throws IOException {
        IpAddress local = wanted.isUnspecified() ? IpAddress.ANY_V6 : wanted;
        int fd = open(local);
        if (fd < 0 && wanted.isUnspecified()) {
            local = IpAddress.ANY_V4;
            fd = open(local);
        }
        String action = "cannot listen on UDP port " + port + " of " + wanted;
        check(fd, fd, action);
        check(fd, libc.setOption(fd, SOL_IP, IP_RECVTTL, 1), action);
        if (local.v6()) {
            check(fd, libc.setOption(fd, SOL_IPV6, IPV6_V6ONLY, 0), action);
            check(fd, libc.setOption(fd, SOL_IPV6, IPV6_RECVHOPLIMIT, 1), action);
        }
        if (libc.setOption(fd, SOL_SOCKET, SO_RCVBUFFORCE, RECEIVE_BYTES) < 0) {
            libc.setOption(fd, SOL_SOCKET, SO_RCVBUF, RECEIVE_BYTES);
        }
        check(fd, libc.bind(fd, SocketAddresses.write(address, local, port)), action);
        return fd;
    }

    /** A socket that sends with TTL 255 from a port in the range of RFC 5881 §4. */
    int source(IpAddress local) throws IOException {
        String action = "cannot send from " + local;
        int fd = open(local);
        check(fd, fd, action);
        int level = local.v6() ? SOL_IPV6 : SOL_IP;
        check(fd, libc.setOption(fd, level, local.v6() ? IPV6_UNICAST_HOPS : IP_TTL, BfdEngine.MAX_TTL), action);
        libc.setOption(fd, level, local.v6() ? IPV6_TCLASS : IP_TOS, NETWORK_CONTROL);
        // Nothing reads this socket.
        libc.setOption(fd, SOL_SOCKET, SO_RCVBUF, 0);
        int result = -Libc.EADDRINUSE;
        for (int tries = 0; tries < SOURCE_PORTS && result == -Libc.EADDRINUSE; tries++) {
            nextPort = (nextPort + 1) % SOURCE_PORTS;
            result = libc.bind(fd, SocketAddresses.write(address, local, FIRST_SOURCE_PORT + nextPort));
        }
        check(fd, result, action);
        return fd;
    }

    /** A packet that cannot be sent is a lost packet, which is the protocol's to notice. */
    void send(int fd, ControlPacket packet, IpAddress peer, int port) {
        packet.encode(payload.asByteBuffer());
        libc.sendTo(fd, payload, SocketAddresses.write(address, peer, port));
    }

    private int open(IpAddress local) {
        return libc.socket(SocketAddresses.family(local), NONBLOCKING_DATAGRAMS);
    }

    private void check(int fd, int result, String action) throws IOException {
        if (result < 0) {
            if (fd >= 0) {
                libc.close(fd);
            }
            throw new IOException(action + ": " + libc.describe(result));
        }
    }
}
