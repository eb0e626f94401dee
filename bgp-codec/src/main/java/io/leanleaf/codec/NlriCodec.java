package io.leanleaf.codec;

import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.List;

/** The lists of routes in an UPDATE. */
final class NlriCodec {
    private static final int MEMBERSHIP_OCTETS = 12;

    private NlriCodec() {}

    static boolean decodes(Family family) {
        return family.equals(Family.EVPN) || family.equals(Family.RT_CONSTRAIN);
    }

    /** Reads all of {@code in}. The family is one that this class {@link #decodes}. */
    static void read(ByteBuf in, Family family, CodecOptions options, List<Nlri> routes) {
        boolean evpn = family.equals(Family.EVPN);
        while (in.isReadable()) {
            if (evpn) {
                Malformed.unless(!options.addPath() || in.isReadable(Integer.BYTES), "a path identifier is cut short");
                int pathId = options.addPath() ? in.readInt() : 0;
                routes.add(new Nlri.Evpn(EvpnCodec.read(in), pathId));
            } else {
                routes.add(readMembership(in));
            }
        }
    }

    private static Nlri readMembership(ByteBuf in) {
        int bits = in.readUnsignedByte();
        int octets = (bits + 7) / 8;
        Malformed.unless(
                bits == 0 || (bits >= Integer.SIZE && octets <= MEMBERSHIP_OCTETS),
                "a route target membership has 0 or 32 to 96 bits");
        Malformed.unless(octets <= in.readableBytes(), "a route target membership is cut short");
        byte[] padded = new byte[MEMBERSHIP_OCTETS];
        in.readBytes(padded, 0, octets);
        ByteBuffer prefix = ByteBuffer.wrap(padded);
        long mask = bits <= Integer.SIZE ? 0 : -1L << (MEMBERSHIP_OCTETS * 8 - bits);
        return new Nlri.Membership(bits, Integer.toUnsignedLong(prefix.getInt()), prefix.getLong() & mask);
    }

    static void write(Nlri nlri, ByteBuf out, CodecOptions options) {
        switch (nlri) {
            case Nlri.Evpn(EvpnRoute route, int pathId) ->
                EvpnCodec.write(route, options.addPath() ? out.writeInt(pathId) : out);
            case Nlri.Membership(int bits, long originAs, long target) -> {
                byte[] prefix = ByteBuffer.allocate(MEMBERSHIP_OCTETS)
                        .putInt((int) originAs)
                        .putLong(target)
                        .array();
                out.writeByte(bits).writeBytes(prefix, 0, (bits + 7) / 8);
            }
            case Nlri.Opaque opaque -> opaque.routes().writeTo(out);
            case Nlri.Classic classic -> classic.routes().writeTo(out);
        }
    }
}
