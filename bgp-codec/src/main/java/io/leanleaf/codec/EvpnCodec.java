package io.leanleaf.codec;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.evpn.UnknownRoute;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** {@code type | length | body}. Each route's record has the layout of its body. */
final class EvpnCodec {
    /** The longest route of types 1 to 5, with its type and length. */
    static final int MAX_LENGTH = 60;

    private static final int MAC_BITS = 48;
    private static final int MAC_LENGTH_OFFSET = 22;
    private static final String BAD_LENGTH = "an EVPN route has a length that its type does not allow";

    private EvpnCodec() {}

    static EvpnRoute read(ByteBuf in) {
        Malformed.unless(in.isReadable(2), "an EVPN route is cut short");
        int type = in.readUnsignedByte();
        int length = in.readUnsignedByte();
        Malformed.unless(length <= in.readableBytes(), "an EVPN route is cut short");
        return switch (type) {
            case AutoDiscoveryRoute.TYPE -> {
                Malformed.unless(length == 25, BAD_LENGTH);
                yield new AutoDiscoveryRoute(readRd(in), readEsi(in), in.readInt(), in.readUnsignedMedium());
            }
            case MacIpRoute.TYPE -> readMacIp(in, length);
            case MulticastRoute.TYPE -> {
                Malformed.unless(length == 17 || length == 29, BAD_LENGTH);
                yield new MulticastRoute(readRd(in), in.readInt(), readOriginator(in, length - 13));
            }
            case SegmentRoute.TYPE -> {
                Malformed.unless(length == 23 || length == 35, BAD_LENGTH);
                yield new SegmentRoute(readRd(in), readEsi(in), readOriginator(in, length - 19));
            }
            case PrefixRoute.TYPE -> readPrefix(in, length);
            default -> new UnknownRoute(type, Octets.read(in, length));
        };
    }

    private static EvpnRoute readMacIp(ByteBuf in, int length) {
        Malformed.unless(length > MAC_LENGTH_OFFSET, BAD_LENGTH);
        if (in.getByte(in.readerIndex() + MAC_LENGTH_OFFSET) != MAC_BITS) {
            return new UnknownRoute(MacIpRoute.TYPE, Octets.read(in, length));
        }
        Malformed.unless(length >= 33, BAD_LENGTH);
        RouteDistinguisher rd = readRd(in);
        Esi esi = readEsi(in);
        int tag = in.readInt();
        MacAddress mac = Wire.readMac(in.skipBytes(1));
        int ipBits = in.readUnsignedByte();
        int labels = length - 30 - ipBits / 8;
        Malformed.unless((ipBits == 0 || ipBits == 32 || ipBits == 128) && (labels == 3 || labels == 6), BAD_LENGTH);
        IpAddress ip = ipBits == 0 ? null : Wire.readAddress(in, ipBits / 8);
        return new MacIpRoute(
                rd,
                esi,
                tag,
                mac,
                ip,
                in.readUnsignedMedium(),
                labels == 6 ? in.readUnsignedMedium() : MacIpRoute.NO_LABEL);
    }

    private static PrefixRoute readPrefix(ByteBuf in, int length) {
        Malformed.unless(length == 34 || length == 58, BAD_LENGTH);
        int addressLength = length == 34 ? 4 : 16;
        RouteDistinguisher rd = readRd(in);
        Esi esi = readEsi(in);
        int tag = in.readInt();
        int bits = in.readUnsignedByte();
        Malformed.unless(bits <= addressLength * 8, "an EVPN prefix is longer than its address");
        IpPrefix prefix = new IpPrefix(Wire.readAddress(in, addressLength), bits);
        return new PrefixRoute(rd, esi, tag, prefix, Wire.readAddress(in, addressLength), in.readUnsignedMedium());
    }

    private static RouteDistinguisher readRd(ByteBuf in) {
        return new RouteDistinguisher(in.readLong());
    }

    private static Esi readEsi(ByteBuf in) {
        int high = in.readUnsignedShort();
        long low = in.readLong();
        return high == 0 && low == 0 ? Esi.ZERO : new Esi(high, low);
    }

    private static IpAddress readOriginator(ByteBuf in, int length) {
        Malformed.unless(in.readUnsignedByte() == length * 8, BAD_LENGTH);
        return Wire.readAddress(in, length);
    }

    /** With its type and length. */
    static int length(EvpnRoute route) {
        return 2
                + switch (route) {
                    case MacIpRoute mac ->
                        33
                                + (mac.ip() == null ? 0 : mac.ip().length())
                                + (mac.secondLabel() == MacIpRoute.NO_LABEL ? 0 : 3);
                    case AutoDiscoveryRoute _ -> 25;
                    case MulticastRoute multicast -> 13 + multicast.originator().length();
                    case SegmentRoute segment -> 19 + segment.originator().length();
                    case PrefixRoute prefix -> 26 + 2 * prefix.gateway().length();
                    case UnknownRoute unknown -> unknown.body().length();
                };
    }

    static void write(EvpnRoute route, ByteBuf out) {
        out.writeShort(route.type() << 8 | (length(route) - 2));
        switch (route) {
            case MacIpRoute mac -> {
                writeHead(out, mac.rd(), mac.esi()).writeInt(mac.ethernetTag()).writeByte(MAC_BITS);
                Wire.writeMac(out, mac.mac());
                writeSizedAddress(out, mac.ip());
                out.writeMedium(mac.label());
                if (mac.secondLabel() != MacIpRoute.NO_LABEL) {
                    out.writeMedium(mac.secondLabel());
                }
            }
            case AutoDiscoveryRoute discovery ->
                writeHead(out, discovery.rd(), discovery.esi())
                        .writeInt(discovery.ethernetTag())
                        .writeMedium(discovery.label());
            case MulticastRoute multicast ->
                writeSizedAddress(
                        out.writeLong(multicast.rd().bits()).writeInt(multicast.ethernetTag()), multicast.originator());
            case SegmentRoute segment ->
                writeSizedAddress(writeHead(out, segment.rd(), segment.esi()), segment.originator());
            case PrefixRoute prefix -> {
                writeHead(out, prefix.rd(), prefix.esi())
                        .writeInt(prefix.ethernetTag())
                        .writeByte(prefix.prefix().length());
                Wire.writeAddress(out, prefix.prefix().address());
                Wire.writeAddress(out, prefix.gateway());
                out.writeMedium(prefix.label());
            }
            case UnknownRoute unknown -> unknown.body().writeTo(out);
        }
    }

    private static ByteBuf writeHead(ByteBuf out, RouteDistinguisher rd, Esi esi) {
        return out.writeLong(rd.bits()).writeShort(esi.high()).writeLong(esi.low());
    }

    private static void writeSizedAddress(ByteBuf out, @Nullable IpAddress address) {
        out.writeByte(address == null ? 0 : address.length() * 8);
        if (address != null) {
            Wire.writeAddress(out, address);
        }
    }
}
