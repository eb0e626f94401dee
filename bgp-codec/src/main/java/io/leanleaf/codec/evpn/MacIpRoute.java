package io.leanleaf.codec.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import org.jspecify.annotations.Nullable;

/** Type 2: {@code RD(8) | ESI(10) | tag(4) | 48 | MAC(6) | IP bits | IP(0, 4 or 16) | label(3) | second label(0 or 3)}. */
public record MacIpRoute(
        RouteDistinguisher rd,
        Esi esi,
        int ethernetTag,
        MacAddress mac,
        @Nullable IpAddress ip,
        int label,
        int secondLabel)
        implements EvpnRoute {
    public static final int TYPE = 2;
    /** The second label of a route that has none. */
    public static final int NO_LABEL = -1;

    @Override
    public int type() {
        return TYPE;
    }

    @Override
    public MacIpRoute key() {
        return new MacIpRoute(rd, Esi.ZERO, ethernetTag, mac, ip, 0, NO_LABEL);
    }
}
