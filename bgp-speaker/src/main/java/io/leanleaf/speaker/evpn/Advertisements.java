package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.Communities;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the routes and attributes that a node originates in one VPN (RFC 8365). */
public record Advertisements(RouteDistinguisher rd, RouteTarget target, Vni vni, IpAddress vtep) {
    public static final long LOCAL_PREF = 100;

    public MacIpRoute host(Esi esi, MacAddress mac, @Nullable IpAddress ip) {
        return new MacIpRoute(rd, esi, 0, mac, ip, vni.value(), MacIpRoute.NO_LABEL);
    }

    public MacIpRoute defaultRoute() {
        return host(Esi.ZERO, MacAddress.ZERO, null);
    }

    public MacIpRoute claim(int port, MacAddress mac, @Nullable IpAddress ip) {
        return new MacIpRoute(rd, Esi.ZERO, Claims.tagOf(port), mac, ip, vni.value(), MacIpRoute.NO_LABEL);
    }

    /** The next hop, route target and encapsulation, with the given communities. */
    public PathAttributes attributes(List<LargeCommunity> marks, long... extendedCommunities) {
        ExtendedCommunities all = ExtendedCommunities.of(target.bits(), ExtendedCommunities.VXLAN_ENCAPSULATION);
        for (long community : extendedCommunities) {
            all = all.with(community);
        }
        return PathAttributes.builder()
                .nextHop(vtep)
                .localPref(LOCAL_PREF)
                .extendedCommunities(all)
                .largeCommunities(marks)
                .build();
    }

    /** Attributes for a route that its receiver must keep to itself. */
    public PathAttributes privateAttributes(List<LargeCommunity> marks) {
        return attributes(marks).toBuilder()
                .communities(List.of(Communities.NO_ADVERTISE))
                .build();
    }
}
