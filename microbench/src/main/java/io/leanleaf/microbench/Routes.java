package io.leanleaf.microbench;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.speaker.evpn.Advertisements;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** MAC/IP routes as one PE announces them in one VPN. */
final class Routes {
    static final RouteTarget TARGET = RouteTarget.of(65000, 100);
    static final IpAddress PE = IpAddress.parse("192.0.2.1");

    private static final Advertisements VPN =
            new Advertisements(RouteDistinguisher.of(PE, 100), TARGET, new Vni(100), PE);

    static final PathAttributes ATTRIBUTES = VPN.attributes(List.of());

    private Routes() {}

    /** In a fixed random order, so that a table gains nothing from the order of its rows. */
    static List<MacIpRoute> shuffled(int count, long seed) {
        List<MacIpRoute> routes = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            routes.add(VPN.host(Esi.ZERO, new MacAddress(2L << 40 | i), IpAddress.v4(10 << 24 | i)));
        }
        Collections.shuffle(routes, new Random(seed));
        return routes;
    }
}
