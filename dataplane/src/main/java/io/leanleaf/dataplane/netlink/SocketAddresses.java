package io.leanleaf.dataplane.netlink;

import io.leanleaf.codec.address.IpAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The {@code sockaddr} structures of the families that we use. */
public final class SocketAddresses {
    private SocketAddresses() {}

    public static int family(IpAddress address) {
        return address.v6() ? Descriptor.AF_INET6 : Descriptor.AF_INET;
    }

    public static byte[] inet(IpAddress address, int port) {
        return start(family(address), address.v6() ? 28 : 16)
                .order(ByteOrder.BIG_ENDIAN)
                .putShort((short) port)
                .put(address.v6() ? 8 : 4, address.toBytes())
                .array();
    }

    public static byte[] packet(int linkIndex, int etherType) {
        return start(Descriptor.AF_PACKET, 20)
                .putInt(4, linkIndex)
                .order(ByteOrder.BIG_ENDIAN)
                .putShort((short) etherType)
                .array();
    }

    /** A name that belongs to the network namespace and goes with the socket that holds it. */
    public static byte[] abstractName(String name) {
        byte[] text = name.getBytes(StandardCharsets.US_ASCII);
        return start(Descriptor.AF_UNIX, 3 + text.length).put(3, text).array();
    }

    static byte[] netlink() {
        return start(Descriptor.AF_NETLINK, 12).array();
    }

    private static ByteBuffer start(int family, int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.nativeOrder()).putShort((short) family);
    }
}
