package io.leanleaf.pe.host;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Rank;
import io.leanleaf.speaker.evpn.VpnRoutes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether a MAC that shows up on a port is ours, and when one of ours no longer is. */
public final class Mobility {
    /** Addresses tried when looking for a host that a route says has left. */
    private static final int ADDRESSES_PROBED = 4;

    private final VpnContext context;
    private final HostTable hosts;
    private final Sources sources;
    private final HostRoutes hostRoutes;
    private final Freezer<MacAddress> freezer;

    Mobility(VpnContext context, HostTable hosts, Sources sources) {
        this.context = context;
        this.hosts = hosts;
        this.sources = sources;
        this.hostRoutes = new HostRoutes(context);
        // The bridge may have followed the MAC meanwhile. Its next frame says where it is.
        this.freezer = new Freezer<>(context, "mac", frozen -> {
            context.plane().forget(frozen.port().name(), frozen.mac());
            Host host = hosts.get(frozen.mac());
            if (host != null) {
                evict(host);
            }
        });
    }

    /**
     * An admitted MAC is on a port that it was not on. {@code fresh} says that a frame has just shown this, so that any
     * other place is out of date. Returns the host, or null if it may not be here.
     */
    @Nullable
    Host arrived(Port port, MacAddress mac, boolean sticky, boolean fresh) {
        if (freezer.isFrozen(mac)) {
            return null;
        }
        Host host = hosts.get(mac);
        if (host != null && host.sticky) {
            context.plane().learn(host.port().name(), mac, true);
            refuseAsStatic(port, mac, "port " + host.port().name());
            return null;
        }
        if (!hosts.hasRoom(port)) {
            if (!sticky) {
                context.plane().forget(port.name(), mac);
            }
            return null;
        }
        return host != null ? movedWithin(host, port) : cameIn(port, mac, sticky, fresh);
    }

    private @Nullable Host movedWithin(Host host, Port port) {
        if (!freezer.allowsArrival(
                host.mac, host.mac, port, "port " + host.port().name())) {
            return null;
        }
        if (!port.esi().equals(host.roster.esi)) {
            host.sequence = Rank.after(host.sequence);
        }
        hosts.move(host, port);
        return host;
    }

    private @Nullable Host cameIn(Port port, MacAddress mac, boolean sticky, boolean fresh) {
        HostRoute known = context.routes().winner(mac);
        boolean rivalled =
                known != null && (known.esi().isReserved() || !known.esi().equals(port.esi()));
        long sequence = known == null || rivalled ? 0 : known.sequence();
        if (known != null && rivalled && !sticky) {
            if (known.macRank().standing() == Rank.Standing.FIXED) {
                context.plane().forget(port.name(), mac);
                refuseAsStatic(port, mac, "PE " + known.vtep());
                return null;
            }
            if (fresh && !freezer.allowsArrival(mac, mac, port, "PE " + known.vtep())) {
                return null;
            }
            sequence = fresh ? Rank.after(known.sequence()) : 0;
        }
        Host host = hosts.add(port, mac, sequence, sticky);
        if (fresh) {
            host.freshUntil = hostRoutes.freshUntil();
        }
        if (known != null && !sticky) {
            // Our entry for the old place may have overwritten what the bridge just learnt.
            context.plane().learn(port.name(), mac, false);
        }
        if (known != null) {
            contest(host);
        }
        return hosts.get(mac);
    }

    /** Another node's routes for the MAC have changed. */
    public void macChanged(MacAddress mac) {
        Host host = hosts.get(mac);
        if (host == null) {
            hosts.absentMacChanged(mac);
        } else if (!freezer.isFrozen(mac)) {
            contest(host);
        }
    }

    private void contest(Host host) {
        List<HostRoute> routes = context.routes().routesOf(host.mac);
        HostRoute rival =
                VpnRoutes.best(routes.stream().filter(host::isRivalledBy).toList(), HostRoute::macRank);
        if (rival != null && !withstands(host, rival, routes)) {
            return;
        }
        if (hostRoutes.isFresh(host.freshUntil)) {
            inheritAddresses(host, routes);
        }
    }

    private boolean withstands(Host host, HostRoute rival, List<HostRoute> routes) {
        if (rival.macRank().standing() == Rank.Standing.FIXED) {
            if (host.sticky) {
                reportStatic(host.port(), host.mac, "PE " + rival.vtep());
            } else {
                evict(host);
                refuseAsStatic(host.port(), host.mac, "PE " + rival.vtep());
            }
            return false;
        }
        if (!host.sticky && hostRoutes.precedes(rival, host, host.freshUntil)) {
            if (!freezer.allowsArrival(host.mac, host.mac, host.port(), "PE " + rival.vtep())) {
                hosts.remove(host);
                return false;
            }
            hostRoutes.outbid(host, rival.sequence());
        } else if (rival.macRank().beats(hostRoutes.rank(host))) {
            giveUp(host, rival, routes);
            return false;
        }
        return true;
    }

    /** RFC 9721 §6.3. */
    private void giveUp(Host host, HostRoute rival, List<HostRoute> routes) {
        List<IpAddress> ips = Stream.concat(
                        host.addresses.stream().map(Address::ip),
                        routes.stream().flatMap(route -> Stream.ofNullable(route.ip())))
                .distinct()
                .limit(ADDRESSES_PROBED)
                .toList();
        freezer.departed(host.mac);
        context.publish(
                NodeEvent.Kind.MOVE,
                host.mac,
                null,
                () -> "from port " + host.port().name() + " to PE " + rival.vtep());
        evict(host);
        hosts.addresses().prober().lookFor(host.port(), host.mac, ips, () -> hosts.get(host.mac) == null);
    }

    /** A migrated machine announces only its MAC, and its addresses come with it. */
    private void inheritAddresses(Host host, List<HostRoute> routes) {
        for (HostRoute route : routes) {
            IpAddress ip = route.ip();
            HostRoute owner = ip == null ? null : context.routes().owner(ip);
            if (ip != null && owner != null && owner.mac().equals(host.mac)) {
                hosts.addresses().inherit(host, ip, route.router());
            }
        }
    }

    void evict(Host host) {
        if (!host.sticky) {
            context.plane().forget(host.port().name(), host.mac);
        }
        hosts.remove(host);
    }

    private void refuseAsStatic(Port port, MacAddress mac, String owner) {
        reportStatic(port, mac, owner);
        sources.ban(port, mac, "the MAC is static on " + owner);
    }

    private void reportStatic(Port port, MacAddress mac, String owner) {
        context.count(Metric.CONFLICTS, "sticky");
        context.alarm(
                NodeEvent.Kind.CONFLICT,
                mac,
                mac,
                null,
                mac + " showed up on port " + port.name() + ", but is static (sticky) on " + owner);
    }

    public Freezer<MacAddress> freezer() {
        return freezer;
    }
}
