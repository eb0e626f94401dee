package io.leanleaf.codec.evpn;

import io.leanleaf.codec.address.IpAddress;

/** Type 4: {@code RD(8) | ESI(10) | IP bits | originator(4 or 16)}. */
public record SegmentRoute(RouteDistinguisher rd, Esi esi, IpAddress originator) implements EvpnRoute {
    public static final int TYPE = 4;

    @Override
    public int type() {
        return TYPE;
    }

    @Override
    public SegmentRoute key() {
        return this;
    }
}
