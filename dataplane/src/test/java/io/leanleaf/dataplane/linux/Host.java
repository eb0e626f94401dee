package io.leanleaf.dataplane.linux;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.netlink.Descriptor;
import io.leanleaf.dataplane.netlink.SocketAddresses;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A tenant's machine, with a socket that sends and sees whole frames. */
final class Host {
    static final int TEST_TYPE = 0x88b6;
    static final int ARP = 0x0806;

    private static final int ALL_TYPES = 3;
    private static final int SOL_PACKET = 263;
    private static final int IGNORE_OUTGOING = 23;
    private static final int FRAME = 60;

    final String port;
    final MacAddress mac;
    final IpAddress v4;
    final IpAddress v6;
    final Namespace namespace;

    private final Descriptor socket;
    private final int link;
    private final List<ByteBuffer> received = new ArrayList<>();

    Host(Namespace namespace, String port, int number) {
        this.namespace = namespace;
        this.port = port;
        mac = new MacAddress(0x0200_0000_0000L + number);
        v4 = IpAddress.parse("10.0.0." + number);
        v6 = IpAddress.parse("fd00::" + number);
        link = Integer.parseInt(namespace.sh("ip link set eth0 address " + mac + " up; ip -o link show eth0")
                .split(":", 2)[0]);
        socket = namespace.open(() -> new Descriptor(Descriptor.AF_PACKET, Descriptor.RAW, 0, "a test"));
        assertThat(socket.setOption(SOL_PACKET, IGNORE_OUTGOING, 1)).isZero();
        assertThat(socket.bind(SocketAddresses.packet(link, ALL_TYPES))).isZero();
    }

    void send(MacAddress destination, int tag) {
        send(frame(destination, mac, TEST_TYPE).putInt(tag));
    }

    void send(ByteBuffer frame) {
        byte[] address = SocketAddresses.packet(link, frame.getChar(12));
        assertThat(socket.send(frame.array(), frame.arrayOffset(), FRAME, address))
                .isEqualTo(FRAME);
    }

    void sendArpRequest(IpAddress sender, IpAddress target) {
        send(frame(MacAddress.BROADCAST, mac, ARP)
                .putLong(0x0001_0800_0604_0001L)
                .put(mac.toBytes())
                .put(sender.toBytes())
                .put(MacAddress.ZERO.toBytes())
                .put(target.toBytes()));
    }

    /** Has the host's own stack resolve an address, and returns its neighbour entry. */
    String resolve(IpAddress address) {
        namespace.call(() -> {
            try (DatagramSocket udp = new DatagramSocket()) {
                udp.send(new DatagramPacket(new byte[1], 1, address.toInetAddress(), 9));
                return null;
            }
        });
        return namespace.sh("ip neighbour show " + address);
    }

    long copiesOf(int tag) {
        return count(frame -> frame.getChar(12) == TEST_TYPE && frame.getInt(14) == tag);
    }

    long arpRequestsFor(IpAddress target) {
        return count(
                frame -> frame.getChar(12) == ARP && frame.getChar(20) == 1 && frame.getInt(38) == target.v4Bits());
    }

    static ByteBuffer frame(MacAddress destination, MacAddress source, int type) {
        return ByteBuffer.allocate(FRAME)
                .put(destination.toBytes())
                .put(source.toBytes())
                .putShort((short) type);
    }

    private long count(Predicate<ByteBuffer> which) {
        for (int length = socket.receive(false); length >= 0; length = socket.receive(false)) {
            received.add(ByteBuffer.wrap(socket.received(length)));
        }
        return received.stream().filter(which).count();
    }
}
