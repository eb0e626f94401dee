package io.leanleaf.speaker.output;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import org.jspecify.annotations.Nullable;

/** A standing request (RFC 7543): all routes of a type in a VPN, or the MAC routes that share leading bits. */
public record Pull(RouteTarget target, int routeType, MacAddress mac, int bits) {

    static final int MAC_BITS = 48;

    public static Pull of(RouteTarget target, MacAddress mac) {
        return new Pull(target, MacIpRoute.TYPE, mac, MAC_BITS);
    }

    public static Pull all(RouteTarget target, int routeType) {
        return new Pull(target, routeType, MacAddress.ZERO, 0);
    }

    /** What the entry asks for, or null if no route can match it. */
    static @Nullable Pull of(CpOrfEntry entry) {
        if (entry.routeType() != MacIpRoute.TYPE) {
            return all(entry.vpnTarget(), entry.routeType());
        }
        if (entry.maxLength() == 0) {
            // The start-up entry of RFC 7543 §5, which means the default route.
            return of(entry.vpnTarget(), MacAddress.ZERO);
        }
        int ignored = MAC_BITS - entry.minLength();
        MacAddress prefix = new MacAddress(entry.host().bits() >>> ignored << ignored);
        return entry.maxLength() < MAC_BITS
                ? null
                : new Pull(entry.vpnTarget(), MacIpRoute.TYPE, prefix, entry.minLength());
    }

    CpOrfEntry toEntry(CpOrfEntry.Action action, int sequence) {
        return new CpOrfEntry(
                action, sequence, bits, routeType == MacIpRoute.TYPE ? MAC_BITS : 0, target, target, routeType, mac);
    }

    boolean matches(long candidate) {
        return (candidate ^ mac.bits()) >>> (MAC_BITS - bits) == 0;
    }
}
