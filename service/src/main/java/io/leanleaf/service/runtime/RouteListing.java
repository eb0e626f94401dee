package io.leanleaf.service.runtime;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.community.MacMobility;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The route table as rows of the API. */
record RouteListing(RouteTable table, IntFunction<@Nullable String> refusalOf) {
    Stream<Rows.Route> list(@Nullable RouteTarget target, Query query) {
        return table.liveRows()
                .filter(row ->
                        target == null || table.announcement(row).targets().contains(target))
                .filter(row -> matches(row, query))
                .skip(query.offset())
                .mapToObj(this::row);
    }

    private boolean matches(int row, Query query) {
        MacAddress mac = query.mac();
        IpAddress ip = query.ip();
        IpAddress peer = query.peer();
        return (mac == null || (table.isHost(row) && table.mac(row) == mac.bits()))
                && (ip == null || ip.equals(addressOf(table.route(row))))
                && (peer == null
                        || peer.equals(table.source(row).address())
                        || peer.equals(table.announcement(row).attributes().nextHop()));
    }

    private Rows.Route row(int row) {
        EvpnRoute route = table.route(row);
        Announcement path = table.announcement(row);
        PathAttributes attributes = path.attributes();
        MacMobility mobility = attributes.extendedCommunities().macMobility();
        Esi esi = route instanceof PrefixRoute prefix
                ? prefix.esi()
                : table.shape(row).esi();
        String refusal = refusalOf.apply(row);
        return new Rows.Route(
                route.type(),
                route.rd().toString(),
                route instanceof MacIpRoute host ? host.mac().toString() : null,
                route instanceof PrefixRoute prefix
                        ? prefix.prefix().toString()
                        : Objects.toString(addressOf(route), null),
                esi.equals(Esi.ZERO) ? null : esi.toString(),
                vniOf(route, attributes.pmsi()),
                String.valueOf(attributes.nextHop()),
                path.targets().stream().map(RouteTarget::toString).toList(),
                mobility == null ? 0 : mobility.sequence(),
                path.source().isLocal() ? "local" : path.source().address().toString(),
                refusal != null ? "refused" : status(row),
                refusal);
    }

    private String status(int row) {
        if (table.isStale(row)) {
            return "stale";
        }
        return table.isBest(row) ? "best" : "alternate";
    }

    private static @Nullable IpAddress addressOf(EvpnRoute route) {
        return switch (route) {
            case MacIpRoute host -> host.ip();
            case MulticastRoute multicast -> multicast.originator();
            case SegmentRoute segment -> segment.originator();
            case PrefixRoute prefix -> prefix.prefix().address();
            default -> null;
        };
    }

    private static @Nullable Integer vniOf(EvpnRoute route, @Nullable Pmsi pmsi) {
        int label = switch (route) {
            case MacIpRoute host -> host.label();
            case AutoDiscoveryRoute discovery -> discovery.label();
            case PrefixRoute prefix -> prefix.label();
            default -> pmsi == null ? 0 : pmsi.label();
        };
        return label == 0 ? null : Integer.valueOf(label);
    }
}
