package io.leanleaf.speaker.table;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.EvpnRoute;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One source's set of attributes, interned: all its paths with these attributes share it. */
public final class Announcement {
    private final Source source;
    private final PathAttributes attributes;
    private final List<RouteTarget> targets;

    final Map<EvpnRoute, Shape> shapes = new HashMap<>(2);
    final List<TargetIndex> indexes = new ArrayList<>(1);

    Announcement(Source source, PathAttributes attributes) {
        this.source = source;
        this.attributes = attributes;
        Set<RouteTarget> all =
                new LinkedHashSet<>(attributes.extendedCommunities().routeTargets());
        RouteTarget esImport = attributes.extendedCommunities().esImport();
        if (esImport != null) {
            all.add(esImport);
        }
        this.targets = List.copyOf(all);
    }

    public Source source() {
        return source;
    }

    public PathAttributes attributes() {
        return attributes;
    }

    /** The route targets, and the ES-Import target if there is one. */
    public List<RouteTarget> targets() {
        return targets;
    }

    /** The index of each of {@link #targets}. */
    public List<TargetIndex> indexes() {
        return indexes;
    }

    /** The router id of the speaker that first put the path into this AS. */
    public IpAddress originator() {
        IpAddress originator = attributes.originatorId();
        return originator != null ? originator : source.routerId();
    }
}
