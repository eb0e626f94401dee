package io.leanleaf.speaker.output;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The pulls that one peer has standing with us. */
final class Subscriptions {
    /** Each range is tried on every change of a MAC route. */
    private static final int MAX_RANGES = 64;

    private final Map<RouteTarget, LongSet> macs = new HashMap<>();
    private final Map<RouteTarget, Integer> wholeTypes = new HashMap<>();
    private final Set<Pull> ranges = new HashSet<>();
    private int size;

    boolean hasRoomFor(Pull pull, int limit) {
        return contains(pull) || (size < limit && (!isRange(pull) || ranges.size() < MAX_RANGES));
    }

    boolean contains(Pull pull) {
        if (pull.bits() == 0) {
            return (wholeTypes.getOrDefault(pull.target(), 0) & Interest.bit(pull.routeType())) != 0;
        }
        return isRange(pull)
                ? ranges.contains(pull)
                : hasMac(pull.target(), pull.mac().bits());
    }

    /** Adds an absent pull, or removes a present one. */
    void set(Pull pull, boolean present) {
        size += present ? 1 : -1;
        if (pull.bits() == 0) {
            wholeTypes.merge(pull.target(), Interest.bit(pull.routeType()), (a, b) -> a.equals(b) ? null : a ^ b);
        } else if (isRange(pull)) {
            var _ = present ? ranges.add(pull) : ranges.remove(pull);
        } else {
            LongSet ofTarget = macs.computeIfAbsent(pull.target(), _ -> new LongOpenHashSet());
            var _ = present
                    ? ofTarget.add(pull.mac().bits())
                    : ofTarget.remove(pull.mac().bits());
            if (ofTarget.isEmpty()) {
                macs.remove(pull.target());
            }
        }
    }

    static boolean isRange(Pull pull) {
        return pull.bits() > 0 && pull.bits() < Pull.MAC_BITS;
    }

    boolean hasRanges() {
        return !ranges.isEmpty();
    }

    boolean hasMac(RouteTarget target, long mac) {
        LongSet ofTarget = macs.get(target);
        return ofTarget != null && ofTarget.contains(mac);
    }

    boolean hasRangeWith(RouteTarget target, long mac) {
        for (Pull range : ranges) {
            if (range.target().equals(target) && range.matches(mac)) {
                return true;
            }
        }
        return false;
    }

    Map<RouteTarget, Integer> wholeTypes() {
        return Map.copyOf(wholeTypes);
    }

    List<Pull> all() {
        List<Pull> all = new ArrayList<>(ranges);
        macs.forEach((target, set) -> set.forEach((long mac) -> all.add(Pull.of(target, new MacAddress(mac)))));
        for (RouteTarget target : wholeTypes.keySet()) {
            IntStream.rangeClosed(AutoDiscoveryRoute.TYPE, SegmentRoute.TYPE)
                    .mapToObj(type -> Pull.all(target, type))
                    .filter(this::contains)
                    .forEach(all::add);
        }
        return all;
    }

    int size() {
        return size;
    }
}
