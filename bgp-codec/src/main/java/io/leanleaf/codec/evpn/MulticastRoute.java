package io.leanleaf.codec.evpn;

import io.leanleaf.codec.address.IpAddress;

/** Type 3, the inclusive multicast Ethernet tag route: {@code RD(8) | tag(4) | IP bits | originator(4 or 16)}. */
public record MulticastRoute(RouteDistinguisher rd, int ethernetTag, IpAddress originator) implements EvpnRoute {
    public static final int TYPE = 3;

    @Override
    public int type() {
        return TYPE;
    }

    @Override
    public MulticastRoute key() {
        return this;
    }
}
