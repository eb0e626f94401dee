package io.leanleaf.codec.community;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The extended communities of a route, in their order. Where a kind is repeated, its accessor gives the first. */
public final class ExtendedCommunities {
    public static final ExtendedCommunities EMPTY = new ExtendedCommunities(new long[0]);

    /** RFC 8365 §5.1.3. */
    public static final long VXLAN_ENCAPSULATION = 0x030c_0000_0000_0008L;
    /** RFC 7543 §3: the route answers a pull. */
    public static final long CP_ORF = 0x0303_0000_0000_0000L;
    /** RFC 7432 §7.8. */
    public static final long DEFAULT_GATEWAY = 0x030d_0000_0000_0000L;

    private static final long NON_TRANSITIVE = 0x40L << 56;

    private final long[] values;

    private ExtendedCommunities(long[] values) {
        this.values = values;
    }

    public static ExtendedCommunities of(long... values) {
        return new ExtendedCommunities(values.clone());
    }

    /** These and, unless it is one of them, {@code community}. */
    public ExtendedCommunities with(long community) {
        if (contains(community)) {
            return this;
        }
        long[] more = Arrays.copyOf(values, values.length + 1);
        more[values.length] = community;
        return new ExtendedCommunities(more);
    }

    /** Those that may cross to another AS. */
    public ExtendedCommunities transitiveOnly() {
        return new ExtendedCommunities(Arrays.stream(values)
                .filter(value -> (value & NON_TRANSITIVE) == 0)
                .toArray());
    }

    public boolean contains(long community) {
        for (long value : values) {
            if (value == community) {
                return true;
            }
        }
        return false;
    }

    public int size() {
        return values.length;
    }

    public long get(int index) {
        return values[index];
    }

    /** Without the ES-Import route target. */
    public List<RouteTarget> routeTargets() {
        List<RouteTarget> targets = new ArrayList<>(1);
        for (long value : values) {
            if (RouteTarget.isRouteTarget(value)) {
                targets.add(new RouteTarget(value));
            }
        }
        return targets;
    }

    public @Nullable RouteTarget esImport() {
        return first(RouteTarget.ES_IMPORT, RouteTarget::new);
    }

    public @Nullable MacMobility macMobility() {
        return first(MacMobility.TYPE, MacMobility::decode);
    }

    public @Nullable EsiLabel esiLabel() {
        return first(EsiLabel.TYPE, EsiLabel::decode);
    }

    public @Nullable RouterMac routerMac() {
        return first(RouterMac.TYPE, RouterMac::decode);
    }

    public @Nullable DfElection dfElection() {
        return first(DfElection.TYPE, DfElection::decode);
    }

    public @Nullable ArpNdFlags arpNdFlags() {
        return first(ArpNdFlags.TYPE, ArpNdFlags::decode);
    }

    private <T> @Nullable T first(int type, LongFunction<T> decoder) {
        for (long value : values) {
            if (value >>> 48 == type) {
                return decoder.apply(value);
            }
        }
        return null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ExtendedCommunities communities && Arrays.equals(values, communities.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return Arrays.stream(values)
                .mapToObj(HexFormat.of()::toHexDigits)
                .toList()
                .toString();
    }
}
