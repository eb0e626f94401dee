package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.ArpNdFlags;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.MacMobility;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import org.jspecify.annotations.Nullable;

/** Another node's MAC or MAC/IP route. */
public record HostRoute(MacAddress mac, @Nullable IpAddress ip, Esi esi, IpAddress vtep, PathAttributes attributes) {
    public static HostRoute of(RouteTable table, int row) {
        Shape shape = table.shape(row);
        PathAttributes attributes = shape.announcement().attributes();
        return new HostRoute(
                new MacAddress(table.mac(row)), table.ip(row), shape.esi(), attributes.nextHop(), attributes);
    }

    public long sequence() {
        MacMobility mobility = attributes.extendedCommunities().macMobility();
        return mobility == null ? 0 : mobility.sequence();
    }

    public boolean sticky() {
        MacMobility mobility = attributes.extendedCommunities().macMobility();
        return mobility != null && mobility.sticky();
    }

    public boolean router() {
        ArpNdFlags flags = attributes.extendedCommunities().arpNdFlags();
        return flags != null && flags.router() && ip != null && ip.v6();
    }

    public @Nullable String port() {
        return Mark.nameIn(attributes);
    }

    public Rank macRank() {
        boolean fixed = sticky() || attributes.extendedCommunities().contains(ExtendedCommunities.DEFAULT_GATEWAY);
        return new Rank(fixed ? Rank.Standing.FIXED : Rank.Standing.NORMAL, sequence(), vtep, mac);
    }

    public Rank ipRank() {
        ArpNdFlags flags = attributes.extendedCommunities().arpNdFlags();
        Rank.Standing standing = Mark.TENTATIVE.isOn(attributes) ? Rank.Standing.TENTATIVE : Rank.Standing.NORMAL;
        return new Rank(flags != null && flags.immutable() ? Rank.Standing.FIXED : standing, sequence(), vtep, mac);
    }
}
