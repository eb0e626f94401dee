package io.leanleaf.speaker.output;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.RouteTarget;
import java.util.List;
import java.util.Map;

/**
 * All that makes one peer's UPDATEs differ from another's. Peers of one dialect share encoded bytes.
 *
 * @param importTargets the Import RT of each VPN RT for which a puller named a different one
 */
record Dialect(CodecOptions options, boolean pulled, Map<RouteTarget, RouteTarget> importTargets) {
    /** RFC 7543 §3. */
    ExtendedCommunities mark(ExtendedCommunities communities, List<RouteTarget> targets) {
        if (!pulled) {
            return communities;
        }
        ExtendedCommunities marked = communities;
        for (RouteTarget target : targets) {
            marked = marked.with(importTargets.getOrDefault(target, target).bits());
        }
        return marked.with(ExtendedCommunities.CP_ORF);
    }
}
