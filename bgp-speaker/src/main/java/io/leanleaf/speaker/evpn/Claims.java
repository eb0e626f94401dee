package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;

/**
 * A claim asks a reflector whether a MAC may send from a port, and a verdict answers it. Both are MAC routes with
 * NO_ADVERTISE whose Ethernet tag is {@code 0x4c000000} plus the port's number, so that neither can replace the MAC's
 * real route. They pass only between speakers that negotiated CP-ORF.
 */
public final class Claims {
    private static final int PREFIX = 0x4c00_0000;
    private static final int PORT_MASK = 0x00ff_ffff;

    private Claims() {}

    public static int tagOf(int port) {
        return PREFIX | (port & PORT_MASK);
    }

    /** True for a claim or a verdict. */
    public static boolean isClaim(EvpnRoute route) {
        return route instanceof MacIpRoute host && (host.ethernetTag() & ~PORT_MASK) == PREFIX;
    }
}
