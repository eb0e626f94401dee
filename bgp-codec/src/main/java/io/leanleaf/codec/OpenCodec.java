package io.leanleaf.codec;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;

/** {@code version | AS(2) | hold time(2) | identifier(4) | length | parameters}, or the long lengths of RFC 9072. */
final class OpenCodec {
    private static final int VERSION = 4;
    private static final int CAPABILITIES = 2;
    private static final int EXTENDED = 255;
    private static final int MIN_HOLD_TIME = 3;

    private OpenCodec() {}

    static Open read(ByteBuf in) {
        int version = in.readUnsignedByte();
        if (version != VERSION) {
            Octets supported = Octets.of(new byte[] {0, VERSION});
            throw new BgpException(
                    new Notification(Notification.OPEN_ERROR, Notification.UNSUPPORTED_VERSION, supported),
                    "BGP version " + version + " is not 4");
        }
        Open open = new Open(
                in.readUnsignedShort(), in.readUnsignedShort(), IpAddress.v4(in.readInt()), readParameters(in));
        if (open.twoOctetAs() == 0 || open.asn() == 0) {
            throw error(Notification.BAD_PEER_AS, "AS 0 is reserved");
        }
        if (open.holdTime() > 0 && open.holdTime() < MIN_HOLD_TIME) {
            throw error(
                    Notification.UNACCEPTABLE_HOLD_TIME, "a hold time is 0 or at least 3 s, not " + open.holdTime());
        }
        if (open.routerId().isUnspecified()) {
            throw error(Notification.BAD_IDENTIFIER, "the router id is 0");
        }
        return open;
    }

    private static List<Capability> readParameters(ByteBuf in) {
        int length = in.readUnsignedByte();
        boolean extended = length > 0 && in.isReadable(3) && in.getUnsignedByte(in.readerIndex()) == EXTENDED;
        if (extended) {
            length = in.skipBytes(1).readUnsignedShort();
        }
        if (length != in.readableBytes()) {
            throw error(
                    0,
                    "the optional parameters are said to have " + length + " octets, and have " + in.readableBytes());
        }
        List<Capability> capabilities = new ArrayList<>();
        while (in.isReadable()) {
            int type = in.readUnsignedByte();
            ByteBuf parameter = readValue(in, extended);
            if (type != CAPABILITIES) {
                throw error(Notification.UNSUPPORTED_PARAMETER, "optional parameter " + type + " is not supported");
            }
            while (parameter.isReadable()) {
                capabilities.add(CapabilityCodec.read(parameter.readUnsignedByte(), readValue(parameter, false)));
            }
        }
        return capabilities;
    }

    private static ByteBuf readValue(ByteBuf in, boolean longLength) {
        if (in.isReadable(longLength ? 2 : 1)) {
            int length = longLength ? in.readUnsignedShort() : in.readUnsignedByte();
            if (length <= in.readableBytes()) {
                return in.readSlice(length);
            }
        }
        throw error(0, "an optional parameter or a capability is cut short");
    }

    private static BgpException error(int subcode, String message) {
        return new BgpException(Notification.OPEN_ERROR, subcode, message);
    }

    static void write(Open open, ByteBuf out) {
        if ((open.twoOctetAs() | open.holdTime()) >>> Short.SIZE != 0
                || open.routerId().v6()) {
            throw new IllegalArgumentException(
                    "an OPEN takes an AS number and a hold time up to 65535 and an IPv4 router id, not "
                            + open.twoOctetAs() + ", " + open.holdTime() + " and " + open.routerId());
        }
        out.writeByte(VERSION)
                .writeShort(open.twoOctetAs())
                .writeShort(open.holdTime())
                .writeInt(open.routerId().v4Bits());
        ByteBuf capabilities = Unpooled.buffer();
        open.capabilities().forEach(capability -> CapabilityCodec.write(capability, capabilities));
        int length = capabilities.readableBytes();
        if (length == 0) {
            out.writeByte(0);
        } else if (length + 2 <= EXTENDED) {
            out.writeByte(length + 2).writeByte(CAPABILITIES).writeByte(length);
        } else {
            out.writeByte(EXTENDED)
                    .writeByte(EXTENDED)
                    .writeShort(length + 3)
                    .writeByte(CAPABILITIES)
                    .writeShort(length);
        }
        out.writeBytes(capabilities);
    }
}
