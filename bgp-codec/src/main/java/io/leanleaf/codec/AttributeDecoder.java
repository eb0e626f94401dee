package io.leanleaf.codec;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.Aggregator;
import io.leanleaf.codec.attribute.AsPath;
import io.leanleaf.codec.attribute.Origin;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.attribute.RawAttribute;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.message.Open;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gathers the attributes of one UPDATE, but for the two that carry routes. */
final class AttributeDecoder {
    private static final List<Origin> ORIGINS = List.of(Origin.values());
    private static final int PMSI_HEAD = 5;

    private final CodecOptions options;
    private final PathAttributes.Builder attributes = PathAttributes.builder();
    private final List<RawAttribute> others = new ArrayList<>(0);
    private AsPath path = AsPath.EMPTY;
    private @Nullable AsPath widePath;
    private @Nullable Aggregator aggregator;
    private @Nullable Aggregator wideAggregator;

    AttributeDecoder(CodecOptions options) {
        this.options = options;
    }

    /** Throws {@link Malformed}, and then has taken nothing of the attribute. */
    void read(AttributeType type, int flags, ByteBuf in) {
        switch (type) {
            case ORIGIN -> {
                int code = sized(in, 1).readUnsignedByte();
                Malformed.unless(code < ORIGINS.size(), "its value is not defined");
                attributes.origin(ORIGINS.get(code));
            }
            case AS_PATH -> path = AsPathCodec.read(in, options.fourOctetAs());
            case AS4_PATH -> widePath = AsPathCodec.read(in, true);
            case NEXT_HOP -> keep(flags, type.code, sized(in, 4));
            case MED -> attributes.med(sized(in, 4).readUnsignedInt());
            case LOCAL_PREF -> attributes.localPref(sized(in, 4).readUnsignedInt());
            case ATOMIC_AGGREGATE -> keep(flags, type.code, sized(in, 0));
            case AGGREGATOR -> aggregator = readAggregator(in, options.fourOctetAs());
            case AS4_AGGREGATOR -> wideAggregator = readAggregator(in, true);
            case COMMUNITIES -> attributes.communities(readList(in, 4, ByteBuf::readInt));
            case ORIGINATOR_ID ->
                attributes.originatorId(IpAddress.v4(sized(in, 4).readInt()));
            case CLUSTER_LIST -> attributes.clusterList(readList(in, 4, item -> IpAddress.v4(item.readInt())));
            case EXTENDED_COMMUNITIES -> {
                long[] values = new long[count(in, Long.BYTES)];
                Arrays.setAll(values, _ -> in.readLong());
                attributes.extendedCommunities(ExtendedCommunities.of(values));
            }
            case IPV6_EXTENDED_COMMUNITIES -> keep(flags, type.code, in.readSlice(20 * count(in, 20)));
            case LARGE_COMMUNITIES -> attributes.largeCommunities(readLargeCommunities(in));
            case PMSI_TUNNEL -> attributes.pmsi(readPmsi(in));
            case MP_REACH_NLRI, MP_UNREACH_NLRI -> throw new IllegalArgumentException(type + " carries routes");
        }
    }

    void keep(int flags, int code, ByteBuf value) {
        others.add(new RawAttribute(
                flags & (RawAttribute.OPTIONAL | RawAttribute.TRANSITIVE | RawAttribute.PARTIAL),
                code,
                Wire.rest(value)));
    }

    PathAttributes build(IpAddress nextHop) {
        // RFC 6793 §4.2.3: an old speaker that aggregated has made the wide attributes untrue.
        boolean widen = !options.fourOctetAs()
                && (aggregator == null || wideAggregator == null || aggregator.asn() == Open.AS_TRANS);
        if (others.size() > 1) {
            others.sort(Comparator.comparingInt(RawAttribute::type));
        }
        return attributes
                .nextHop(nextHop)
                .asPath(widen && widePath != null ? AsPathCodec.merge(path, widePath) : path)
                .aggregator(widen && aggregator != null && wideAggregator != null ? wideAggregator : aggregator)
                .others(others)
                .build();
    }

    private static Aggregator readAggregator(ByteBuf in, boolean fourOctets) {
        return new Aggregator(
                AsPathCodec.readNumber(sized(in, fourOctets ? 8 : 6), fourOctets), IpAddress.v4(in.readInt()));
    }

    /** RFC 8092 §3: repeats are removed. */
    private static List<LargeCommunity> readLargeCommunities(ByteBuf in) {
        List<LargeCommunity> all =
                readList(in, 12, item -> new LargeCommunity(item.readInt(), item.readInt(), item.readInt()));
        return all.size() == 1 ? all : List.copyOf(new LinkedHashSet<>(all));
    }

    private static Pmsi readPmsi(ByteBuf in) {
        Malformed.unless(in.isReadable(PMSI_HEAD), "it is cut short");
        Pmsi pmsi = new Pmsi(in.readUnsignedByte(), in.readUnsignedByte(), in.readUnsignedMedium(), Wire.rest(in));
        Malformed.unless(
                pmsi.tunnelType() != Pmsi.INGRESS_REPLICATION || pmsi.endpoint() != null,
                "its endpoint is not an address");
        return pmsi;
    }

    private static ByteBuf sized(ByteBuf in, int length) {
        if (in.readableBytes() != length) {
            throw new Malformed("it has " + in.readableBytes() + " octets, not " + length);
        }
        return in;
    }

    private static int count(ByteBuf in, int itemLength) {
        if (!in.isReadable() || in.readableBytes() % itemLength != 0) {
            throw new Malformed("it has " + in.readableBytes() + " octets, not a multiple of " + itemLength);
        }
        return in.readableBytes() / itemLength;
    }

    private static <T> List<T> readList(ByteBuf in, int itemLength, Function<ByteBuf, T> reader) {
        List<T> items = new ArrayList<>(count(in, itemLength));
        while (in.isReadable()) {
            items.add(reader.apply(in));
        }
        return items;
    }
}
