package io.leanleaf.dataplane.rules;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.nft.LoggedFrame;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The test frame that a PE sends to itself through a relay.
 *
 * <pre>
 * | host (6) | host (6) | 0x88b5 | "leaf" | address length (1) | sender's VTEP | relay | padding |
 * </pre>
 */
public record RelayProbe(IpAddress sender, IpAddress relay) {
    static final int ETHER_TYPE = 0x88b5;
    static final int MAGIC = 0x6c65_6166;

    private static final int VXLAN_HEADER = 8;
    private static final int VXLAN_HAS_VNI = 0x0800_0000;
    private static final int FRAME = 60;
    private static final int ADDRESSES = LoggedFrame.ETHERNET_HEADER + 5;

    /** The payload of the UDP datagram. */
    public byte[] encode(Vni vni, MacAddress host) {
        return ByteBuffer.allocate(VXLAN_HEADER + FRAME)
                .putInt(VXLAN_HAS_VNI)
                .putInt(vni.value() << 8)
                .put(host.toBytes())
                .put(host.toBytes())
                .putShort((short) ETHER_TYPE)
                .putInt(MAGIC)
                .put((byte) sender.length())
                .put(sender.toBytes())
                .put(relay.toBytes())
                .array();
    }

    public static @Nullable RelayProbe decode(ByteBuffer frame) {
        int length = frame.limit() < FRAME ? 0 : frame.get(ADDRESSES - 1);
        if (length != 4 && length != 16) {
            return null;
        }
        byte[] sender = new byte[length];
        byte[] relay = new byte[length];
        frame.get(ADDRESSES, sender).get(ADDRESSES + length, relay);
        return new RelayProbe(IpAddress.of(sender), IpAddress.of(relay));
    }
}
