package io.leanleaf.speaker.table;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import org.jspecify.annotations.Nullable;

/** What many paths share: an announcement, and a MAC route less its MAC and IP. Other routes have a shape each. */
public final class Shape {
    private final Announcement announcement;
    private final EvpnRoute template;

    final int id;

    /** Head of the list of its live rows. */
    int firstRow = Rows.NONE;

    /** Live rows and tombstones. */
    int users;

    Shape(int id, Announcement announcement, EvpnRoute template) {
        this.id = id;
        this.announcement = announcement;
        this.template = template;
    }

    static EvpnRoute templateOf(EvpnRoute route) {
        return route instanceof MacIpRoute host ? withHost(host, MacAddress.ZERO, null) : route;
    }

    static MacIpRoute withHost(MacIpRoute route, MacAddress mac, @Nullable IpAddress ip) {
        return new MacIpRoute(
                route.rd(), route.esi(), route.ethernetTag(), mac, ip, route.label(), route.secondLabel());
    }

    boolean fits(EvpnRoute route) {
        if (!(route instanceof MacIpRoute a && template instanceof MacIpRoute b)) {
            return template.equals(route);
        }
        return a.rd().bits() == b.rd().bits()
                && a.ethernetTag() == b.ethernetTag()
                && a.label() == b.label()
                && a.secondLabel() == b.secondLabel()
                && a.esi().high() == b.esi().high()
                && a.esi().low() == b.esi().low();
    }

    public Announcement announcement() {
        return announcement;
    }

    /** The route; for a MAC route, with a zero MAC and no IP. */
    public EvpnRoute template() {
        return template;
    }

    public boolean hasLiveRows() {
        return firstRow != Rows.NONE;
    }

    public Esi esi() {
        return switch (template) {
            case MacIpRoute route -> route.esi();
            case AutoDiscoveryRoute route -> route.esi();
            case SegmentRoute route -> route.esi();
            default -> Esi.ZERO;
        };
    }
}
