package io.leanleaf.pe.host;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.ArpNdFlags;
import io.leanleaf.codec.community.MacMobility;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Mark;
import io.leanleaf.speaker.evpn.Rank;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Advertises local hosts, and ranks them as everyone else will. */
record HostRoutes(VpnContext context) {
    /** How long after a host or an address turns up an older route can still be on its way to us. */
    private static final Duration FRESH = Duration.ofSeconds(10);

    long freshUntil() {
        return context.timers().now() + FRESH.toNanos();
    }

    boolean isFresh(long freshUntil) {
        return freshUntil - context.timers().now() > 0;
    }

    /** Whether the rival is one that a fresh local claim has yet to outbid. */
    boolean precedes(HostRoute rival, Host host, long freshUntil) {
        return isFresh(freshUntil)
                && Mark.INCUMBENT.isOn(rival.attributes())
                && !Rank.isLater(host.sequence, rival.sequence());
    }

    /** Raises the host's sequence number above the given one, on all its routes (RFC 9721 §6.1). */
    void outbid(Host host, long sequence) {
        if (!Rank.isLater(host.sequence, sequence)) {
            host.sequence = Rank.after(sequence);
            advertise(host);
        }
    }

    void advertise(Host host) {
        context.agent().speaker().originate(route(host, null), attributes(host));
        host.addresses.forEach(this::advertise);
    }

    void advertise(Address address) {
        PathAttributes attributes = attributes(address.host);
        if (address.ip.v6()) {
            long flags = new ArpNdFlags(address.router, true, false).encode();
            attributes = attributes.toBuilder()
                    .extendedCommunities(attributes.extendedCommunities().with(flags))
                    .build();
        }
        context.advertise(
                route(address.host, address.ip),
                address.tentative ? Mark.TENTATIVE.addTo(attributes, 0) : attributes,
                address.state != Address.State.DISPLACED);
    }

    void withdraw(Host host, @Nullable IpAddress ip) {
        context.agent().speaker().retract(route(host, ip));
    }

    Rank rank(Host host) {
        return rank(host, host.sticky ? Rank.Standing.FIXED : Rank.Standing.NORMAL);
    }

    Rank rank(Address address) {
        return rank(address.host, address.tentative ? Rank.Standing.TENTATIVE : Rank.Standing.NORMAL);
    }

    private Rank rank(Host host, Rank.Standing standing) {
        return new Rank(standing, host.sequence, context.advertisements().vtep(), host.mac);
    }

    private MacIpRoute route(Host host, @Nullable IpAddress ip) {
        return context.advertisements().host(host.roster.esi, host.mac, ip);
    }

    private PathAttributes attributes(Host host) {
        Roster roster = host.roster;
        if (host.sequence != 0 || host.sticky) {
            return context.advertisements()
                    .attributes(roster.marks, new MacMobility(host.sequence, host.sticky).encode());
        }
        if (roster.plainAttributes == null) {
            roster.plainAttributes = context.advertisements().attributes(roster.marks);
        }
        return roster.plainAttributes;
    }
}
