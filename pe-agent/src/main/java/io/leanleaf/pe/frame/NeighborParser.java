package io.leanleaf.pe.frame;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.EdgePlane;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Checks a snooped frame, which any host can have made up, and reads what it says. */
public final class NeighborParser {
    /** The kernel copies this much of a frame, so a frame of this length may be cut short and still be valid. */
    private static final int SNAP_LENGTH = 128;

    private static final int ROUTER = 0x80;
    private static final int OVERRIDE = 0x20;
    private static final int OPTION_UNIT = 8;
    private static final IpPrefix LOOPBACK = IpPrefix.parse("127.0.0.0/8");
    private static final NeighborMessage MALFORMED = new NeighborMessage.Malformed();

    private NeighborParser() {}

    public static NeighborMessage parse(ByteBuffer bytes) {
        ByteBuffer frame = bytes.slice();
        if (frame.limit() < Wire.ARP_END || !mac(frame, Wire.SOURCE).isHost()) {
            return MALFORMED;
        }
        return switch (frame.getShort(Wire.ETHER_TYPE)) {
            case Wire.ARP -> arp(frame);
            case Wire.IPV6 -> discovery(frame);
            default -> MALFORMED;
        };
    }

    private static NeighborMessage arp(ByteBuffer frame) {
        short operation = frame.getShort(Wire.ARP_OPERATION);
        MacAddress sender = mac(frame, Wire.ARP_SENDER_MAC);
        IpAddress senderIp = IpAddress.v4(frame.getInt(Wire.ARP_SENDER_IP));
        IpAddress targetIp = IpAddress.v4(frame.getInt(Wire.ARP_TARGET_IP));
        if (Wire.bits48(frame, Wire.PAYLOAD) != Wire.ARP_KIND
                || (operation != Wire.REQUEST && operation != Wire.REPLY)
                || !sender.isHost()
                || !(senderIp.isUnspecified() || isHostAddress(senderIp))) {
            return MALFORMED;
        }
        boolean believed = !senderIp.isUnspecified() && sender.equals(mac(frame, Wire.SOURCE));
        boolean asks = operation == Wire.REQUEST && !senderIp.isUnspecified() && !senderIp.equals(targetIp);
        return valid(frame, believed ? senderIp : null, false, true, asks ? targetIp : null);
    }

    private static NeighborMessage discovery(ByteBuffer frame) {
        if (frame.limit() < Wire.ND_OPTIONS || frame.getShort(Wire.IPV6_NEXT_AND_HOPS) != Wire.ICMP_ON_LINK) {
            return MALFORMED;
        }
        int length = Short.toUnsignedInt(frame.getShort(Wire.IPV6_LENGTH));
        int end = Wire.ICMP + length;
        boolean whole = end <= frame.limit();
        IpAddress target = v6(frame, Wire.ND_TARGET);
        if (end < Wire.ND_OPTIONS
                || length % OPTION_UNIT != 0
                || (whole ? Wire.icmpSum(frame, length) != 0xffff : frame.limit() < SNAP_LENGTH)
                || !isHostAddress(target)) {
            return MALFORMED;
        }
        MacAddress stated = mac(frame, Wire.SOURCE);
        for (int option = Wire.ND_OPTIONS; option + OPTION_UNIT <= Math.min(end, frame.limit()); ) {
            int size = Byte.toUnsignedInt(frame.get(option + 1)) * OPTION_UNIT;
            if (size == 0 || option + size > end) {
                return MALFORMED;
            }
            if (frame.get(option) == Wire.TARGET_OPTION) {
                stated = mac(frame, option + 2);
            }
            option += size;
        }
        int flags = frame.get(Wire.ND_FLAGS);
        return switch (frame.getShort(Wire.ICMP)) {
            case Wire.SOLICITATION ->
                valid(frame, null, false, false, v6(frame, Wire.IPV6_SOURCE).isUnspecified() ? null : target);
            case Wire.ADVERTISEMENT ->
                valid(
                        frame,
                        stated.equals(mac(frame, Wire.SOURCE)) ? target : null,
                        (flags & ROUTER) != 0,
                        (flags & OVERRIDE) != 0,
                        null);
            default -> MALFORMED;
        };
    }

    private static NeighborMessage valid(
            ByteBuffer frame,
            @Nullable IpAddress owned,
            boolean router,
            boolean overrides,
            @Nullable IpAddress wanted) {
        return new NeighborMessage.Valid(
                mac(frame, Wire.SOURCE),
                owned,
                router,
                overrides,
                wanted,
                mac(frame, 0).equals(EdgePlane.PROBE_MAC));
    }

    private static boolean isHostAddress(IpAddress ip) {
        boolean special = ip.v6() ? ip.high() == 0 : ip.v4Bits() == -1 || LOOPBACK.contains(ip);
        return !special && !ip.isUnspecified() && !ip.isMulticast();
    }

    private static MacAddress mac(ByteBuffer frame, int offset) {
        return new MacAddress(Wire.bits48(frame, offset));
    }

    private static IpAddress v6(ByteBuffer frame, int offset) {
        return IpAddress.v6(frame.getLong(offset), frame.getLong(offset + Long.BYTES));
    }
}
