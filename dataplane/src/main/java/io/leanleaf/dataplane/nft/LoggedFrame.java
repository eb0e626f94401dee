package io.leanleaf.dataplane.nft;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.netlink.Attributes;
import io.leanleaf.dataplane.netlink.Batch;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.netlink.Message;
import io.leanleaf.dataplane.netlink.Netlink;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frame that a rule copied to NFLOG.
 *
 * @param in the index of the port that it came in by, and {@code out} of the one it was about to leave by, or 0
 * @param frame its first octets, from the Ethernet header on
 */
public record LoggedFrame(String prefix, int in, int out, ByteBuffer frame) {
    public static final int ETHERNET_HEADER = 14;

    private static final int SNAP_LENGTH = 128;
    private static final int PACKET = 4 << 8;
    private static final int CONFIGURE = PACKET | 1;
    private static final int BIND = 1;
    private static final byte COPY_PACKET = 2;
    private static final int INDEV = 4;
    private static final int OUTDEV = 5;
    private static final int PHYSINDEV = 6;
    private static final int PHYSOUTDEV = 7;
    private static final int PAYLOAD = 9;
    private static final int PREFIX = 10;
    private static final int HWHEADER = 16;

    /** Has the group's frames sent to this socket. */
    public static void listen(Netlink socket, int group) {
        Batch batch = new Batch()
                .message(CONFIGURE, 0)
                .putShort(0)
                .putByte(group >> 8)
                .putByte(group);
        byte[] mode = ByteBuffer.allocate(6)
                .putInt(SNAP_LENGTH - ETHERNET_HEADER)
                .put(COPY_PACKET)
                .array();
        List<Failure> failures = socket.execute(batch.u8(1, BIND).bytes(2, mode));
        if (!failures.isEmpty()) {
            throw new KernelException("cannot listen to NFLOG group " + group + ": "
                    + failures.getFirst().reason() + "; if another program holds it, choose another group");
        }
    }

    /** Returns null for a message that holds no Ethernet frame. */
    public static @Nullable LoggedFrame decode(Message message) {
        Attributes attributes = message.attributes(Nftables.HEADER);
        byte[] header = attributes.bytes(HWHEADER);
        if (message.type() != PACKET || header.length < ETHERNET_HEADER) {
            return null;
        }
        byte[] payload = attributes.bytes(PAYLOAD);
        ByteBuffer frame = ByteBuffer.allocate(ETHERNET_HEADER + payload.length);
        frame.put(header, 0, ETHERNET_HEADER).put(payload).flip();
        // Where bridge netfilter is built in, the plain indexes of the bridge family name the bridge, not the port.
        boolean bridged = message.u8(0) == Family.BRIDGE.number;
        return new LoggedFrame(
                attributes.string(PREFIX),
                attributes.be32(bridged && attributes.has(PHYSINDEV) ? PHYSINDEV : INDEV),
                attributes.be32(bridged && attributes.has(PHYSOUTDEV) ? PHYSOUTDEV : OUTDEV),
                frame);
    }

    public MacAddress destination() {
        return macAt(0);
    }

    public MacAddress source() {
        return macAt(MacAddress.LENGTH);
    }

    private MacAddress macAt(int offset) {
        return MacAddress.of(frame.array(), frame.arrayOffset() + offset);
    }
}
