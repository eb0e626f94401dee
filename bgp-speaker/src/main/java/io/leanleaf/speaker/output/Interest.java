package io.leanleaf.speaker.output;

import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.speaker.table.Announcement;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The classes of routes that a peer wants in full.
 *
 * @param pulled a mask of route types for each target, or null if the peer does not pull
 * @param members the peer's RT-constrain filter, or null if it has none
 */
record Interest(
        @Nullable Map<RouteTarget, Integer> pulled,
        @Nullable Memberships members) {
    static final Interest NOTHING = new Interest(Map.of(), null);

    static int bit(int routeType) {
        return 1 << routeType;
    }

    boolean covers(Announcement path, int routeType) {
        return (pulled == null || pulls(pulled, path, routeType)) && isMember(path);
    }

    boolean isMember(Announcement path) {
        return members == null || members.coverAny(path.targets());
    }

    /** Whether it can cover any route of the types in the mask. */
    boolean touches(int routeTypes) {
        return pulled == null || pulled.values().stream().anyMatch(types -> (types & routeTypes) != 0);
    }

    private static boolean pulls(Map<RouteTarget, Integer> pulled, Announcement path, int routeType) {
        for (RouteTarget target : path.targets()) {
            if ((pulled.getOrDefault(target, 0) & bit(routeType)) != 0) {
                return true;
            }
        }
        return false;
    }
}
