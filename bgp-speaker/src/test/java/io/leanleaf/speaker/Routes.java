package io.leanleaf.speaker;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.message.CpOrfEntry;
import java.util.List;
import java.util.stream.IntStream;

/** Routes and attributes for tests. */
final class Routes {
    static final RouteTarget BLUE = RouteTarget.of(65_000, 100);
    static final RouteTarget RED = RouteTarget.of(65_000, 200);

    private Routes() {}

    static IpAddress ip(int host) {
        return IpAddress.v4(0xc000_0200 + host);
    }

    static RouteDistinguisher rd(int pe) {
        return RouteDistinguisher.of(ip(pe), 100);
    }

    static MacAddress mac(int number) {
        return new MacAddress(0x0200_0000_0000L + number);
    }

    static MacIpRoute host(int pe, int mac) {
        return host(pe, mac, null);
    }

    static MacIpRoute host(int pe, int mac, IpAddress ip) {
        return new MacIpRoute(rd(pe), Esi.ZERO, 0, mac(mac), ip, 100, MacIpRoute.NO_LABEL);
    }

    static List<EvpnRoute> hosts(int pe, int count) {
        return IntStream.range(0, count)
                .<EvpnRoute>mapToObj(i -> host(pe, pe * 1_000_000 + i))
                .toList();
    }

    static MulticastRoute multicast(int pe) {
        return new MulticastRoute(rd(pe), 0, ip(pe));
    }

    static AutoDiscoveryRoute perSegment(int pe, Esi esi) {
        return new AutoDiscoveryRoute(rd(pe), esi, AutoDiscoveryRoute.PER_SEGMENT_TAG, 0);
    }

    static PathAttributes.Builder sentBy(int pe) {
        return sentBy(pe, BLUE);
    }

    static PathAttributes.Builder sentBy(int pe, RouteTarget target) {
        return PathAttributes.builder()
                .nextHop(ip(pe))
                .localPref(100)
                .extendedCommunities(ExtendedCommunities.of(target.bits()));
    }

    static CpOrfEntry pull(CpOrfEntry.Action action, MacAddress mac) {
        return new CpOrfEntry(action, 1, 48, 48, BLUE, BLUE, MacIpRoute.TYPE, mac);
    }

    static CpOrfEntry pullAll(CpOrfEntry.Action action, int type) {
        return new CpOrfEntry(action, 1, 0, type == MacIpRoute.TYPE ? 48 : 0, BLUE, BLUE, type, MacAddress.ZERO);
    }
}
