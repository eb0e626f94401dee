package io.leanleaf.codec;

import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.Family;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code code | length | value}. */
final class CapabilityCodec {
    private static final int MULTIPROTOCOL = 1;
    private static final int ROUTE_REFRESH = 2;
    private static final int ORF = 3;
    private static final int EXTENDED_MESSAGE = 6;
    private static final int GRACEFUL_RESTART = 64;
    private static final int FOUR_OCTET_AS = 65;
    private static final int ADD_PATH = 69;
    private static final int ENHANCED_ROUTE_REFRESH = 70;

    private static final int RECEIVE = 1;
    private static final int SEND = 2;
    private static final int RESTARTING = 0x8000;
    private static final int NOTIFICATION = 0x4000;
    private static final int RESTART_TIME = 0x0fff;
    private static final int FORWARDING = 0x80;

    private CapabilityCodec() {}

    static Capability read(int code, ByteBuf value) {
        ByteBuf in = value.duplicate();
        int length = in.readableBytes();
        Capability known = switch (code) {
            case MULTIPROTOCOL -> length == 4 ? new Capability.Multiprotocol(Wire.readPaddedFamily(in)) : null;
            case ROUTE_REFRESH -> length == 0 ? new Capability.RouteRefresh() : null;
            case ORF -> readOrf(in);
            case EXTENDED_MESSAGE -> length == 0 ? new Capability.ExtendedMessage() : null;
            case GRACEFUL_RESTART -> length % 4 == 2 ? readGracefulRestart(in) : null;
            case FOUR_OCTET_AS -> length == 4 ? new Capability.FourOctetAs(in.readUnsignedInt()) : null;
            case ADD_PATH -> length % 4 == 0 ? readAddPath(in) : null;
            case ENHANCED_ROUTE_REFRESH -> length == 0 ? new Capability.EnhancedRouteRefresh() : null;
            default -> null;
        };
        return known != null ? known : new Capability.Unknown(code, Wire.rest(value));
    }

    private static @Nullable Capability readOrf(ByteBuf in) {
        List<Capability.Orf.Support> supports = new ArrayList<>();
        while (in.isReadable(5)) {
            Family family = Wire.readPaddedFamily(in);
            int count = in.readUnsignedByte();
            if (2 * count > in.readableBytes()) {
                return null;
            }
            for (int i = 0; i < count; i++) {
                int type = in.readUnsignedByte();
                int mode = in.readUnsignedByte();
                supports.add(new Capability.Orf.Support(family, type, (mode & SEND) != 0, (mode & RECEIVE) != 0));
            }
        }
        return in.isReadable() ? null : new Capability.Orf(List.copyOf(supports));
    }

    private static Capability readGracefulRestart(ByteBuf in) {
        int head = in.readUnsignedShort();
        List<Capability.GracefulRestart.Preserved> families = new ArrayList<>();
        while (in.isReadable()) {
            families.add(
                    new Capability.GracefulRestart.Preserved(Wire.readFamily(in), (in.readByte() & FORWARDING) != 0));
        }
        return new Capability.GracefulRestart(
                (head & RESTARTING) != 0, (head & NOTIFICATION) != 0, head & RESTART_TIME, List.copyOf(families));
    }

    private static @Nullable Capability readAddPath(ByteBuf in) {
        List<Capability.AddPath.Support> supports = new ArrayList<>();
        while (in.isReadable()) {
            Family family = Wire.readFamily(in);
            int mode = in.readUnsignedByte();
            if (mode == 0 || mode > (SEND | RECEIVE)) {
                return null;
            }
            supports.add(new Capability.AddPath.Support(family, (mode & SEND) != 0, (mode & RECEIVE) != 0));
        }
        return new Capability.AddPath(List.copyOf(supports));
    }

    static void write(Capability capability, ByteBuf out) {
        ByteBuf value = Unpooled.buffer();
        int code = writeValue(capability, value);
        if (value.readableBytes() > 255) {
            throw new IllegalArgumentException("capability " + code + " has over 255 octets");
        }
        out.writeByte(code).writeByte(value.readableBytes()).writeBytes(value);
    }

    /** Returns the capability's code. */
    private static int writeValue(Capability capability, ByteBuf out) {
        return switch (capability) {
            case Capability.Multiprotocol(Family family) -> {
                Wire.writePaddedFamily(out, family);
                yield MULTIPROTOCOL;
            }
            case Capability.RouteRefresh _ -> ROUTE_REFRESH;
            case Capability.EnhancedRouteRefresh _ -> ENHANCED_ROUTE_REFRESH;
            case Capability.ExtendedMessage _ -> EXTENDED_MESSAGE;
            case Capability.FourOctetAs(long asn) -> {
                out.writeInt((int) asn);
                yield FOUR_OCTET_AS;
            }
            case Capability.Orf orf -> {
                writeOrf(orf, out);
                yield ORF;
            }
            case Capability.GracefulRestart restart -> {
                out.writeShort((restart.restarting() ? RESTARTING : 0)
                        | (restart.notification() ? NOTIFICATION : 0)
                        | Math.min(restart.restartTime(), RESTART_TIME));
                restart.families()
                        .forEach(kept ->
                                Wire.writeFamily(out, kept.family()).writeByte(kept.forwarding() ? FORWARDING : 0));
                yield GRACEFUL_RESTART;
            }
            case Capability.AddPath addPath -> {
                addPath.supports()
                        .forEach(support -> Wire.writeFamily(out, support.family())
                                .writeByte(mode(support.send(), support.receive())));
                yield ADD_PATH;
            }
            case Capability.Unknown unknown -> {
                unknown.value().writeTo(out);
                yield unknown.code();
            }
        };
    }

    private static void writeOrf(Capability.Orf orf, ByteBuf out) {
        Family family = null;
        int countAt = 0;
        for (Capability.Orf.Support support : orf.supports()) {
            if (!support.family().equals(family)) {
                family = support.family();
                countAt = Wire.writePaddedFamily(out, family).writeByte(0).writerIndex() - 1;
            }
            out.setByte(countAt, out.getByte(countAt) + 1)
                    .writeByte(support.type())
                    .writeByte(mode(support.send(), support.receive()));
        }
    }

    private static int mode(boolean send, boolean receive) {
        return (send ? SEND : 0) | (receive ? RECEIVE : 0);
    }
}
