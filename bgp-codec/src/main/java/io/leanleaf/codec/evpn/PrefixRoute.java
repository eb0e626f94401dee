package io.leanleaf.codec.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;

/** Type 5: {@code RD(8) | ESI(10) | tag(4) | prefix bits | prefix(4 or 16) | gateway(the same) | label(3)}. */
public record PrefixRoute(
        RouteDistinguisher rd, Esi esi, int ethernetTag, IpPrefix prefix, IpAddress gateway, int label)
        implements EvpnRoute {
    public static final int TYPE = 5;

    public PrefixRoute {
        if (prefix.address().v6() != gateway.v6()) {
            throw new IllegalArgumentException("the gateway " + gateway + " is not of the family of " + prefix);
        }
    }

    @Override
    public int type() {
        return TYPE;
    }

    @Override
    public PrefixRoute key() {
        return new PrefixRoute(
                rd, Esi.ZERO, ethernetTag, prefix, gateway.v6() ? IpAddress.ANY_V6 : IpAddress.ANY_V4, 0);
    }
}
