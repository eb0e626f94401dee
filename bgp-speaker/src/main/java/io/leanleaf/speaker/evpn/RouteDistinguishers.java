package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import java.util.HashSet;
import java.util.Set;

/** Gives each VPN of a node its own distinguisher: the router id and, unless that is taken, the VNI's low 16 bits. */
public final class RouteDistinguishers {
    private static final int NUMBERS = 1 << 16;

    private final IpAddress routerId;
    private final Set<RouteDistinguisher> taken = new HashSet<>();

    public RouteDistinguishers(IpAddress routerId) {
        this.routerId = routerId;
    }

    public RouteDistinguisher take(Vni vni) {
        for (int i = 0; i < NUMBERS; i++) {
            RouteDistinguisher rd = RouteDistinguisher.of(routerId, (vni.value() + i) % NUMBERS);
            if (taken.add(rd)) {
                return rd;
            }
        }
        throw new IllegalStateException("a node has at most " + NUMBERS + " VPNs");
    }

    public void release(RouteDistinguisher rd) {
        taken.remove(rd);
    }
}
