package io.leanleaf.speaker.output;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.Communities;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.Source;
import java.util.ArrayList;
import java.util.List;

/** Who may get a path, and how its attributes change on the way (RFC 4271 §5, RFC 4456, RFC 1997). */
public record ExportRules(long asn, IpAddress clusterId, boolean reflects) {
    private static final long DEFAULT_LOCAL_PREF = 100;

    /** Whether this source's paths go to anyone. */
    boolean exportsFrom(Source source) {
        return reflects || source.isLocal();
    }

    /** The rules that depend on the two peers alone. */
    boolean passes(Source from, Source to) {
        return from != to
                && exportsFrom(from)
                && (from.kind() != Source.Kind.NON_CLIENT || to.kind() != Source.Kind.NON_CLIENT);
    }

    boolean allows(Announcement path, Source to) {
        List<Integer> communities = path.attributes().communities();
        return passes(path.source(), to) && (communities.isEmpty() || !forbid(communities, to));
    }

    private static boolean forbid(List<Integer> communities, Source to) {
        return communities.contains(Communities.NO_ADVERTISE)
                || (to.kind() == Source.Kind.EXTERNAL
                        && (communities.contains(Communities.NO_EXPORT)
                                || communities.contains(Communities.NO_EXPORT_SUBCONFED)));
    }

    /** The next hop is never changed: it is the VTEP. */
    PathAttributes rewrite(Announcement path, Dialect dialect) {
        PathAttributes in = path.attributes().forPropagation();
        var out = in.toBuilder();
        if (dialect.options().external()) {
            return out.asPath(in.asPath().prepend(asn))
                    .localPref(PathAttributes.ABSENT)
                    .med(in.asPath().length() == 0 ? in.med() : PathAttributes.ABSENT)
                    .originatorId(null)
                    .clusterList(List.of())
                    .extendedCommunities(in.extendedCommunities().transitiveOnly())
                    .build();
        }
        if (in.localPref() == PathAttributes.ABSENT) {
            out.localPref(DEFAULT_LOCAL_PREF);
        }
        if (path.source().kind() == Source.Kind.CLIENT || path.source().kind() == Source.Kind.NON_CLIENT) {
            List<IpAddress> clusters = new ArrayList<>(in.clusterList());
            clusters.addFirst(clusterId);
            out.originatorId(path.originator()).clusterList(clusters);
        }
        return out.extendedCommunities(dialect.mark(in.extendedCommunities(), path.targets()))
                .build();
    }
}
