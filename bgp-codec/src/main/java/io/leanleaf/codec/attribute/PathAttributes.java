package io.leanleaf.codec.attribute;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.LargeCommunity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that an UPDATE says of the routes that it announces.
 *
 * @param nextHop from MP_REACH_NLRI, for EVPN and RT-constrain; of two IPv6 addresses, the global one
 * @param med {@link #ABSENT} or 32 bits without a sign, like {@code localPref}
 * @param others NEXT_HOP, ATOMIC_AGGREGATE and the attributes that the codec does not know, by type
 */
public record PathAttributes(
        IpAddress nextHop,
        Origin origin,
        AsPath asPath,
        long med,
        long localPref,
        @Nullable Aggregator aggregator,
        List<Integer> communities,
        @Nullable IpAddress originatorId,
        List<IpAddress> clusterList,
        ExtendedCommunities extendedCommunities,
        @Nullable Pmsi pmsi,
        List<LargeCommunity> largeCommunities,
        List<RawAttribute> others) {
    public static final long ABSENT = -1;

    /** Those of an UPDATE that has none. */
    public static final PathAttributes NONE = builder().build();

    private static final int ATOMIC_AGGREGATE = 6;
    private static final int OPTIONAL_TRANSITIVE = RawAttribute.OPTIONAL | RawAttribute.TRANSITIVE;

    public PathAttributes {
        communities = List.copyOf(communities);
        clusterList = List.copyOf(clusterList);
        largeCommunities = List.copyOf(largeCommunities);
        others = List.copyOf(others);
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return builder()
                .nextHop(nextHop)
                .origin(origin)
                .asPath(asPath)
                .med(med)
                .localPref(localPref)
                .aggregator(aggregator)
                .communities(communities)
                .originatorId(originatorId)
                .clusterList(clusterList)
                .extendedCommunities(extendedCommunities)
                .pmsi(pmsi)
                .largeCommunities(largeCommunities)
                .others(others);
    }

    /** As they are passed on (RFC 4271 §5): of the unknown ones only the transitive stay, marked as partial. */
    public PathAttributes forPropagation() {
        if (others.isEmpty()) {
            return this;
        }
        List<RawAttribute> kept = new ArrayList<>();
        for (RawAttribute other : others) {
            if (other.type() == ATOMIC_AGGREGATE) {
                kept.add(other);
            } else if ((other.flags() & OPTIONAL_TRANSITIVE) == OPTIONAL_TRANSITIVE) {
                kept.add(new RawAttribute(other.flags() | RawAttribute.PARTIAL, other.type(), other.value()));
            }
        }
        return toBuilder().others(kept).build();
    }

    /** Starts as origin IGP with an empty path, and nothing else. */
    public static final class Builder {
        private IpAddress nextHop = IpAddress.ANY_V4;
        private Origin origin = Origin.IGP;
        private AsPath asPath = AsPath.EMPTY;
        private long med = ABSENT;
        private long localPref = ABSENT;
        private @Nullable Aggregator aggregator;
        private List<Integer> communities = List.of();
        private @Nullable IpAddress originatorId;
        private List<IpAddress> clusterList = List.of();
        private ExtendedCommunities extendedCommunities = ExtendedCommunities.EMPTY;
        private @Nullable Pmsi pmsi;
        private List<LargeCommunity> largeCommunities = List.of();
        private List<RawAttribute> others = List.of();

        private Builder() {}

        public Builder nextHop(IpAddress value) {
            nextHop = value;
            return this;
        }

        public Builder origin(Origin value) {
            origin = value;
            return this;
        }

        public Builder asPath(AsPath value) {
            asPath = value;
            return this;
        }

        public Builder med(long value) {
            med = value;
            return this;
        }

        public Builder localPref(long value) {
            localPref = value;
            return this;
        }

        public Builder aggregator(@Nullable Aggregator value) {
            aggregator = value;
            return this;
        }

        public Builder communities(List<Integer> value) {
            communities = value;
            return this;
        }

        public Builder originatorId(@Nullable IpAddress value) {
            originatorId = value;
            return this;
        }

        public Builder clusterList(List<IpAddress> value) {
            clusterList = value;
            return this;
        }

        public Builder extendedCommunities(ExtendedCommunities value) {
            extendedCommunities = value;
            return this;
        }

        public Builder pmsi(@Nullable Pmsi value) {
            pmsi = value;
            return this;
        }

        public Builder largeCommunities(List<LargeCommunity> value) {
            largeCommunities = value;
            return this;
        }

        public Builder others(List<RawAttribute> value) {
            others = value;
            return this;
        }

        public PathAttributes build() {
            return new PathAttributes(
                    nextHop,
                    origin,
                    asPath,
                    med,
                    localPref,
                    aggregator,
                    communities,
                    originatorId,
                    clusterList,
                    extendedCommunities,
                    pmsi,
                    largeCommunities,
                    others);
        }
    }
}
