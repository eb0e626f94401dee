package io.leanleaf.codec;

import io.leanleaf.codec.attribute.Aggregator;
import io.leanleaf.codec.attribute.AsPath;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.attribute.RawAttribute;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes path attributes in the order of their types, but for the two that carry routes. */
final class AttributeEncoder {
    private final ByteBuf out;
    private final ByteBuf value = Unpooled.buffer(64);
    private final List<RawAttribute> others;
    private int othersWritten;

    private AttributeEncoder(ByteBuf out, List<RawAttribute> others) {
        this.out = out;
        this.others = others;
    }

    static void write(PathAttributes attributes, ByteBuf out, CodecOptions options) {
        new AttributeEncoder(out, attributes.others()).writeAll(attributes, options.fourOctetAs());
    }

    private void writeAll(PathAttributes attributes, boolean fourOctets) {
        value.writeByte(
                switch (attributes.origin()) {
                    case IGP -> 0;
                    case EGP -> 1;
                    case INCOMPLETE -> 2;
                });
        emit(AttributeType.ORIGIN);
        AsPathCodec.write(attributes.asPath(), value, fourOctets);
        emit(AttributeType.AS_PATH);
        writeNumber(AttributeType.MED, attributes.med());
        writeNumber(AttributeType.LOCAL_PREF, attributes.localPref());
        writeAggregator(AttributeType.AGGREGATOR, attributes.aggregator(), fourOctets);
        attributes.communities().forEach(value::writeInt);
        emitUnlessEmpty(AttributeType.COMMUNITIES);
        writeNumber(
                AttributeType.ORIGINATOR_ID,
                attributes.originatorId() == null
                        ? PathAttributes.ABSENT
                        : attributes.originatorId().low());
        attributes.clusterList().forEach(id -> value.writeInt(id.v4Bits()));
        emitUnlessEmpty(AttributeType.CLUSTER_LIST);
        for (int i = 0; i < attributes.extendedCommunities().size(); i++) {
            value.writeLong(attributes.extendedCommunities().get(i));
        }
        emitUnlessEmpty(AttributeType.EXTENDED_COMMUNITIES);
        if (!fourOctets) {
            writeWideNumbers(attributes);
        }
        Pmsi pmsi = attributes.pmsi();
        if (pmsi != null) {
            pmsi.tunnelId()
                    .writeTo(value.writeByte(pmsi.flags())
                            .writeByte(pmsi.tunnelType())
                            .writeMedium(pmsi.label()));
            emit(AttributeType.PMSI_TUNNEL);
        }
        attributes
                .largeCommunities()
                .forEach(large -> value.writeInt(large.global())
                        .writeInt(large.function())
                        .writeInt(large.value()));
        emitUnlessEmpty(AttributeType.LARGE_COMMUNITIES);
        writeOthersBelow(Integer.MAX_VALUE);
    }

    /** RFC 6793 §4.2.2. */
    private void writeWideNumbers(PathAttributes attributes) {
        AsPath path = AsPathCodec.withoutConfederations(attributes.asPath());
        if (path.segments().stream()
                .flatMap(segment -> segment.numbers().stream())
                .anyMatch(AsPathCodec::isWide)) {
            AsPathCodec.write(path, value, true);
            emit(AttributeType.AS4_PATH);
        }
        Aggregator aggregator = attributes.aggregator();
        if (aggregator != null && AsPathCodec.isWide(aggregator.asn())) {
            writeAggregator(AttributeType.AS4_AGGREGATOR, aggregator, true);
        }
    }

    private void writeNumber(AttributeType type, long number) {
        if (number != PathAttributes.ABSENT) {
            value.writeInt((int) number);
            emit(type);
        }
    }

    private void writeAggregator(AttributeType type, @Nullable Aggregator aggregator, boolean fourOctets) {
        if (aggregator != null) {
            AsPathCodec.writeNumber(aggregator.asn(), value, fourOctets)
                    .writeInt(aggregator.address().v4Bits());
            emit(type);
        }
    }

    private void emitUnlessEmpty(AttributeType type) {
        if (value.isReadable()) {
            emit(type);
        }
    }

    private void emit(AttributeType type) {
        writeOthersBelow(type.code);
        writeHeader(type.flags, type.code, value.readableBytes());
        out.writeBytes(value);
        value.clear();
    }

    private void writeOthersBelow(int code) {
        while (othersWritten < others.size() && others.get(othersWritten).type() < code) {
            RawAttribute other = others.get(othersWritten++);
            writeHeader(other.flags(), other.type(), other.value().length());
            other.value().writeTo(out);
        }
    }

    private void writeHeader(int flags, int code, int length) {
        if (length > 0xff) {
            out.writeByte(flags | AttributeType.EXTENDED_LENGTH).writeByte(code).writeShort(length);
        } else {
            out.writeByte(flags).writeByte(code).writeByte(length);
        }
    }
}
