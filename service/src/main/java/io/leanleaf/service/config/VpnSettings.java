package io.leanleaf.service.config;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.community.RouteTarget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry of {@code leanleaf.vpns}. A {@code macsPerPe} of 0 is no limit. */
public record VpnSettings(
        String name,
        Vni vni,
        RouteTarget routeTarget,
        @Nullable IpAddress defaultVia,
        Admission admission,
        IpConflict ipConflict,
        int macsPerPort,
        List<Port> ports,
        List<Pin> pins,
        boolean pinnedOnly,
        int macsPerPe) {

    public enum Admission {
        OPEN,
        RELAY_FIRST,
        HOLD
    }

    public enum IpConflict {
        NEW_WINS,
        PROBE_FIRST
    }

    /** An access port. {@code customer} is 0 for none; {@code carrier} is the key {@code interface}. */
    public record Port(String name, long customer, @Nullable String carrier, int preference, boolean preempt) {}

    /** Ties a MAC to the PE with that VTEP. With {@code ips}, the MAC has no other address and they no other MAC. */
    public record Pin(
            MacAddress mac, IpAddress pe, @Nullable String port, List<IpAddress> ips) {}
}
