package io.leanleaf.speaker.output;

import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.message.Nlri;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A snapshot of a peer's route target memberships (RFC 4684). */
record Memberships(boolean everything, Set<RouteTarget> exact, List<Nlri.Membership> prefixes) {
    private static final int ORIGIN_AS_BITS = 32;
    private static final int FULL_LENGTH = 96;

    static Memberships of(Collection<Nlri.Membership> all) {
        Set<RouteTarget> exact = new HashSet<>();
        List<Nlri.Membership> prefixes = new ArrayList<>();
        for (Nlri.Membership membership : all) {
            if (membership.prefixLength() == FULL_LENGTH) {
                exact.add(new RouteTarget(membership.target()));
            } else {
                prefixes.add(membership);
            }
        }
        return new Memberships(prefixes.stream().anyMatch(p -> p.prefixLength() <= ORIGIN_AS_BITS), exact, prefixes);
    }

    boolean coverAny(List<RouteTarget> targets) {
        for (RouteTarget target : targets) {
            if (exact.contains(target) || prefixes.stream().anyMatch(prefix -> prefix.matches(target))) {
                return true;
            }
        }
        return everything;
    }
}
