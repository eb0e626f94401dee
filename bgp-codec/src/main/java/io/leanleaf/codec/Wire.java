package io.leanleaf.codec;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.message.Family;
import io.netty.buffer.ByteBuf;

/** The header, and the fields that several messages have. */
final class Wire {
    static final int MARKER = 16;
    static final int HEADER = 19;

    static final int OPEN = 1;
    static final int UPDATE = 2;
    static final int NOTIFICATION = 3;
    static final int KEEPALIVE = 4;
    static final int ROUTE_REFRESH = 5;

    private Wire() {}

    /** Writes a header with no length yet, and returns where it starts. */
    static int beginMessage(ByteBuf out, int type) {
        int start = out.writerIndex();
        out.writeLong(-1).writeLong(-1).writeShort(0).writeByte(type);
        return start;
    }

    static void endMessage(ByteBuf out, int start) {
        out.setShort(start + MARKER, out.writerIndex() - start);
    }

    /** Leaves room for a two-octet length, and returns where. */
    static int beginLength(ByteBuf out) {
        return out.writeShort(0).writerIndex() - 2;
    }

    static void endLength(ByteBuf out, int at) {
        out.setShort(at, out.writerIndex() - at - 2);
    }

    static IpAddress readAddress(ByteBuf in, int length) {
        return length == 4 ? IpAddress.v4(in.readInt()) : IpAddress.v6(in.readLong(), in.readLong());
    }

    static void writeAddress(ByteBuf out, IpAddress address) {
        if (address.v6()) {
            out.writeLong(address.high()).writeLong(address.low());
        } else {
            out.writeInt(address.v4Bits());
        }
    }

    static MacAddress readMac(ByteBuf in) {
        return new MacAddress((long) in.readUnsignedShort() << 32 | in.readUnsignedInt());
    }

    static void writeMac(ByteBuf out, MacAddress mac) {
        out.writeShort((int) (mac.bits() >>> 32)).writeInt((int) mac.bits());
    }

    static Family readFamily(ByteBuf in) {
        return new Family(in.readUnsignedShort(), in.readUnsignedByte());
    }

    static ByteBuf writeFamily(ByteBuf out, Family family) {
        return out.writeShort(family.afi()).writeByte(family.safi());
    }

    /** The form with a reserved octet in the middle. */
    static Family readPaddedFamily(ByteBuf in) {
        return new Family(in.readUnsignedShort(), in.skipBytes(1).readUnsignedByte());
    }

    static ByteBuf writePaddedFamily(ByteBuf out, Family family) {
        return out.writeShort(family.afi()).writeByte(0).writeByte(family.safi());
    }

    static Octets rest(ByteBuf in) {
        return Octets.read(in, in.readableBytes());
    }
}
