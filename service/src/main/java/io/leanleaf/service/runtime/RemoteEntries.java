package io.leanleaf.service.runtime;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.speaker.evpn.Destination;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Segment;
import io.leanleaf.speaker.evpn.VpnRoutes;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;

/**
 * States one VPN's remote MACs and segments to the kernel. After a restart, segments wait until the routes are all back:
 * a segment that is known by its standby alone would be pointed the wrong way.
 */
public final class RemoteEntries {
    private final Plane plane;
    private final VpnRoutes routes;
    private final LongSet postponed = new LongOpenHashSet();
    private boolean recovering;

    public RemoteEntries(Plane plane, VpnRoutes routes, boolean recovering) {
        this.plane = plane;
        this.routes = routes;
        this.recovering = recovering;
    }

    public void put(HostRoute winner) {
        switch (routes.destinationOf(winner)) {
            case null -> remove(winner.mac());
            case Destination.Vtep vtep -> plane.putMac(routes.vni(), winner.mac(), vtep.address());
            case Destination.OnSegment _
            when recovering -> postponed.add(winner.mac().bits());
            case Destination.OnSegment segment -> plane.putMac(routes.vni(), winner.mac(), groupOf(segment.esi()));
        }
    }

    public void remove(MacAddress mac) {
        postponed.remove(mac.bits());
        plane.removeMac(routes.vni(), mac);
    }

    public void put(Segment segment) {
        List<IpAddress> vteps = segment.isGrouped() ? segment.vteps() : List.of();
        if (recovering) {
            return;
        }
        if (vteps.isEmpty()) {
            plane.removeGroup(groupOf(segment.esi()));
        } else {
            plane.putGroup(groupOf(segment.esi()), vteps);
        }
    }

    public void recovered() {
        recovering = false;
        routes.segments().forEach(this::put);
        for (long mac : postponed.toLongArray()) {
            HostRoute winner = routes.winner(new MacAddress(mac));
            if (winner != null) {
                put(winner);
            }
        }
        postponed.clear();
    }

    private GroupKey groupOf(Esi esi) {
        return new GroupKey(routes.vni(), esi.toString());
    }
}
