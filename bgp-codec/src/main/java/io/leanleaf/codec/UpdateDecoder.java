package io.leanleaf.codec;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.RawAttribute;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one UPDATE, {@code length(2) | withdrawn | length(2) | attributes | routes}, and decides what each error costs (RFC 7606). */
final class UpdateDecoder {
    private final CodecOptions options;
    private final AttributeDecoder attributes;
    private final BitSet seen = new BitSet();
    private final List<Nlri> announced = new ArrayList<>();
    private final List<Nlri> withdrawn = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();
    private IpAddress nextHop = IpAddress.ANY_V4;
    private @Nullable Family emptyWithdrawal;
    private boolean treatAsWithdraw;

    UpdateDecoder(CodecOptions options) {
        this.options = options;
        this.attributes = new AttributeDecoder(options);
    }

    Update read(ByteBuf in) {
        ByteBuf classicWithdrawn = readSection(in);
        ByteBuf section = readSection(in);
        if (classicWithdrawn.isReadable()) {
            withdrawn.add(new Nlri.Classic(Wire.rest(classicWithdrawn)));
        }
        readAttributes(section);
        if (in.isReadable()) {
            announced.add(new Nlri.Classic(Wire.rest(in)));
            requirePresent(AttributeType.NEXT_HOP);
        }
        if (!announced.isEmpty()) {
            requirePresent(AttributeType.ORIGIN);
            requirePresent(AttributeType.AS_PATH);
        }
        return treatAsWithdraw ? asWithdrawal() : asSent();
    }

    private Update asSent() {
        if (announced.isEmpty() && withdrawn.isEmpty() && seen.cardinality() == (emptyWithdrawal == null ? 0 : 1)) {
            return Update.endOfRib(emptyWithdrawal == null ? Family.IPV4_UNICAST : emptyWithdrawal);
        }
        return new Update(
                seen.cardinality() == (seen.get(AttributeType.MP_UNREACH_NLRI.code) ? 1 : 0)
                        ? PathAttributes.NONE
                        : attributes.build(nextHop),
                Collections.unmodifiableList(announced),
                Collections.unmodifiableList(withdrawn),
                null,
                List.copyOf(problems));
    }

    private Update asWithdrawal() {
        if (announced.isEmpty()) {
            // §5.2: the routes may be hidden in what could not be read.
            throw listError(problems.getLast() + ", and no routes can be found to withdraw");
        }
        for (Nlri nlri : announced) {
            withdrawn.add(
                    nlri instanceof Nlri.Opaque opaque
                            ? new Nlri.Opaque(opaque.family(), Octets.EMPTY, opaque.routes())
                            : nlri);
        }
        return new Update(PathAttributes.NONE, List.of(), List.copyOf(withdrawn), null, List.copyOf(problems));
    }

    private static ByteBuf readSection(ByteBuf in) {
        if (!in.isReadable(2) || in.getUnsignedShort(in.readerIndex()) > in.readableBytes() - 2) {
            throw listError("the sections of an UPDATE are longer than the message");
        }
        return in.readSlice(in.readUnsignedShort());
    }

    private void readAttributes(ByteBuf in) {
        while (in.isReadable()) {
            int start = in.readerIndex();
            int flags = in.readUnsignedByte();
            boolean longLength = (flags & AttributeType.EXTENDED_LENGTH) != 0;
            if (!in.isReadable(longLength ? 3 : 2)) {
                spoil("an attribute's header is cut short");
                return;
            }
            int code = in.readUnsignedByte();
            int length = longLength ? in.readUnsignedShort() : in.readUnsignedByte();
            AttributeType type = AttributeType.of(code);
            boolean carriesRoutes = type == AttributeType.MP_REACH_NLRI || type == AttributeType.MP_UNREACH_NLRI;
            if (carriesRoutes && (seen.get(code) || length > in.readableBytes())) {
                throw listError(type + " is repeated, or overruns the attributes");
            }
            if (length > in.readableBytes()) {
                spoil("attribute " + code + " overruns the attributes");
                return;
            }
            ByteBuf value = in.readSlice(length);
            if (seen.get(code)) {
                continue;
            }
            seen.set(code);
            if (type == null) {
                if ((flags & RawAttribute.OPTIONAL) == 0) {
                    throw attributeError(
                            Notification.UNRECOGNIZED_WELL_KNOWN,
                            in,
                            start,
                            "attribute " + code + " is unknown, and not optional");
                }
                attributes.keep(flags, code, value);
            } else if (carriesRoutes) {
                try {
                    readRoutes(type, flags, value);
                } catch (Malformed e) {
                    throw attributeError(
                            Notification.OPTIONAL_ATTRIBUTE_ERROR, in, start, type + ": " + e.getMessage());
                }
            } else if (!(options.external() && type.isInternal())) {
                readKnown(type, flags, value);
            }
        }
    }

    private void readKnown(AttributeType type, int flags, ByteBuf value) {
        if (!type.allows(flags)) {
            problems.add(type + ": its flags are wrong");
            treatAsWithdraw |= !type.isWide();
            return;
        }
        try {
            attributes.read(type, flags, value);
        } catch (Malformed e) {
            problems.add(type + ": " + e.getMessage());
            treatAsWithdraw |= !type.isDispensable();
        }
    }

    private void readRoutes(AttributeType type, int flags, ByteBuf in) {
        Malformed.unless(type.allows(flags), "its flags are wrong");
        Malformed.unless(in.isReadable(type == AttributeType.MP_REACH_NLRI ? 5 : 3), "it is cut short");
        Family family = Wire.readFamily(in);
        if (type == AttributeType.MP_REACH_NLRI) {
            readReach(family, in);
        } else if (!in.isReadable()) {
            emptyWithdrawal = family;
        } else if (NlriCodec.decodes(family)) {
            NlriCodec.read(in, family, options, withdrawn);
        } else {
            withdrawn.add(new Nlri.Opaque(family, Octets.EMPTY, Wire.rest(in)));
        }
    }

    private void readReach(Family family, ByteBuf in) {
        int length = in.readUnsignedByte();
        Malformed.unless(length < in.readableBytes(), "its next hop is cut short");
        ByteBuf hop = in.readSlice(length);
        in.skipBytes(1);
        if (!NlriCodec.decodes(family)) {
            announced.add(new Nlri.Opaque(family, Wire.rest(hop), Wire.rest(in)));
            return;
        }
        Malformed.unless(length == 4 || length == 16 || length == 32, "its next hop is not an address");
        if (in.isReadable()) {
            nextHop = Wire.readAddress(hop, length);
        }
        NlriCodec.read(in, family, options, announced);
    }

    private void requirePresent(AttributeType type) {
        if (!seen.get(type.code)) {
            spoil(type + " is missing");
        }
    }

    private void spoil(String problem) {
        problems.add(problem);
        treatAsWithdraw = true;
    }

    /** Quotes the attribute that has just been read (RFC 4271 §6.3). */
    private static BgpException attributeError(int subcode, ByteBuf in, int start, String message) {
        return new BgpException(Notification.UPDATE_ERROR, subcode, in.slice(start, in.readerIndex() - start), message);
    }

    private static BgpException listError(String message) {
        return new BgpException(Notification.UPDATE_ERROR, Notification.MALFORMED_ATTRIBUTE_LIST, message);
    }
}
