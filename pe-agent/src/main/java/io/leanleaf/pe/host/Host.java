package io.leanleaf.pe.host;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.speaker.evpn.HostRoute;
import java.util.List;

/** A MAC on an access port. */
public final class Host {
    final MacAddress mac;
    Roster roster;
    long sequence;
    boolean sticky;

    /** False from when the bridge ages the MAC out until a probe brings it back. */
    boolean inBridge = true;

    /** Until then, an older route for the MAC shows where the host came from. */
    long freshUntil;

    List<Address> addresses = List.of();

    Host(MacAddress mac, Roster roster, long now) {
        this.mac = mac;
        this.roster = roster;
        this.freshUntil = now;
    }

    public MacAddress mac() {
        return mac;
    }

    public Port port() {
        return roster.port;
    }

    public long sequence() {
        return sequence;
    }

    public boolean sticky() {
        return sticky;
    }

    public List<Address> addresses() {
        return addresses;
    }

    /** False once its port has stopped forwarding, though its routes may stand a little longer. */
    boolean isPresent() {
        return roster.open;
    }

    /** Two PEs that advertise a MAC on one segment agree on where it is. */
    boolean isRivalledBy(HostRoute route) {
        return route.esi().isReserved() || !route.esi().equals(roster.esi);
    }
}
