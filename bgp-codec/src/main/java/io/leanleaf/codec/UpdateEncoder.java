package io.leanleaf.codec;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the body of one UPDATE, with the attributes that carry routes first (RFC 7606 §5.1). */
final class UpdateEncoder {
    private UpdateEncoder() {}

    static void write(Update update, ByteBuf out, CodecOptions options) {
        int withdrawnAt = Wire.beginLength(out);
        writeClassic(update.withdrawn(), out, options);
        Wire.endLength(out, withdrawnAt);
        int attributesAt = Wire.beginLength(out);
        Family ended = update.endOfRib();
        if (ended != null && !ended.equals(Family.IPV4_UNICAST)) {
            Wire.writeFamily(
                    out.writeByte(AttributeType.MP_UNREACH_NLRI.flags)
                            .writeByte(AttributeType.MP_UNREACH_NLRI.code)
                            .writeByte(3),
                    ended);
        }
        writeMultiprotocol(update.withdrawn(), null, out, options);
        writeMultiprotocol(update.announced(), update.attributes().nextHop(), out, options);
        // With nothing at all, the message would be an End-of-RIB.
        boolean hasAttributes =
                update.withdrawn().isEmpty() || !update.attributes().equals(PathAttributes.NONE);
        if (!update.announced().isEmpty() || (hasAttributes && ended == null)) {
            AttributeEncoder.write(update.attributes(), out, options);
        }
        Wire.endLength(out, attributesAt);
        writeClassic(update.announced(), out, options);
    }

    private static void writeClassic(List<Nlri> routes, ByteBuf out, CodecOptions options) {
        routes.stream().filter(Nlri.Classic.class::isInstance).forEach(nlri -> NlriCodec.write(nlri, out, options));
    }

    private static void writeMultiprotocol(
            List<Nlri> all, @Nullable IpAddress nextHop, ByteBuf out, CodecOptions options) {
        List<Nlri> routes =
                all.stream().filter(nlri -> !(nlri instanceof Nlri.Classic)).toList();
        if (routes.isEmpty()) {
            return;
        }
        Family family = routes.getFirst().family();
        Octets hop = nextHop == null
                ? null
                : routes.getFirst() instanceof Nlri.Opaque opaque ? opaque.nextHop() : Octets.of(nextHop.toBytes());
        int lengthAt = beginRoutes(out, family, hop);
        for (Nlri nlri : routes) {
            if (!nlri.family().equals(family)) {
                throw new IllegalArgumentException(
                        "one attribute cannot hold routes of " + family + " and " + nlri.family());
            }
            NlriCodec.write(nlri, out, options);
        }
        Wire.endLength(out, lengthAt);
    }

    /** Starts MP_REACH_NLRI, or without a next hop MP_UNREACH_NLRI, and returns where its length goes. */
    static int beginRoutes(ByteBuf out, Family family, @Nullable Octets nextHop) {
        AttributeType type = nextHop == null ? AttributeType.MP_UNREACH_NLRI : AttributeType.MP_REACH_NLRI;
        int lengthAt = Wire.beginLength(
                out.writeByte(type.flags | AttributeType.EXTENDED_LENGTH).writeByte(type.code));
        Wire.writeFamily(out, family);
        if (nextHop != null) {
            nextHop.writeTo(out.writeByte(nextHop.length()));
            out.writeByte(0);
        }
        return lengthAt;
    }
}
