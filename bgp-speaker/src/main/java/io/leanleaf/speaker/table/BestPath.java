package io.leanleaf.speaker.table;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.MacMobility;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The decision process between the paths of one route. */
final class BestPath {
    private static final long DEFAULT_LOCAL_PREF = 100;

    /** The steps before MED. */
    private static final Comparator<Announcement> PREFERENCE = Comparator.<Announcement, Boolean>comparing(
                    path -> !path.source().isLocal())
            .thenComparing(path -> !mobility(path).sticky())
            .thenComparingLong(path -> -mobility(path).sequence())
            .thenComparingLong(path -> -orElse(path.attributes().localPref(), DEFAULT_LOCAL_PREF))
            .thenComparingInt(path -> path.attributes().asPath().length())
            .thenComparing(path -> path.attributes().origin());

    private static final Comparator<Announcement> TIE_BREAK = Comparator.<Announcement, Boolean>comparing(
                    path -> path.source().kind() != Source.Kind.EXTERNAL)
            .thenComparing(Announcement::originator)
            .thenComparingInt(path -> path.attributes().clusterList().size())
            .thenComparing(path -> path.source().address());

    private static final MacMobility UNMOVED = new MacMobility(0, false);

    private BestPath() {}

    /**
     * The position of the best. MED compares only paths from one neighbouring AS, so it is no total order: it strikes out
     * candidates, and the result does not depend on the order of arrival.
     */
    static int select(List<Announcement> paths) {
        Announcement preferred = Collections.min(paths, PREFERENCE);
        int best = -1;
        for (int i = 0; i < paths.size(); i++) {
            Announcement path = paths.get(i);
            if (PREFERENCE.compare(path, preferred) == 0
                    && !losesOnMed(path, paths)
                    && (best < 0 || TIE_BREAK.compare(path, paths.get(best)) < 0)) {
                best = i;
            }
        }
        return best;
    }

    private static boolean losesOnMed(Announcement path, List<Announcement> paths) {
        for (Announcement other : paths) {
            if (orElse(other.attributes().med(), 0) < orElse(path.attributes().med(), 0)
                    && other.attributes().asPath().firstAs()
                            == path.attributes().asPath().firstAs()
                    && PREFERENCE.compare(other, path) == 0) {
                return true;
            }
        }
        return false;
    }

    private static MacMobility mobility(Announcement path) {
        return Objects.requireNonNullElse(
                path.attributes().extendedCommunities().macMobility(), UNMOVED);
    }

    private static long orElse(long value, long otherwise) {
        return value == PathAttributes.ABSENT ? otherwise : value;
    }
}
