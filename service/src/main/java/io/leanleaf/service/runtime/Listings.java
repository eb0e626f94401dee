package io.leanleaf.service.runtime;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.node.Rows;
import io.leanleaf.speaker.evpn.Attachment;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Segment;
import io.leanleaf.speaker.evpn.VpnRoutes;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The other nodes' hosts and customers of one VPN, as rows of the API. Rows are built only when they are asked for. */
public record Listings(String vpn, VpnRoutes routes) {
    public static Refusal unknownVpn(String vpn) {
        return new Refusal("there is no VPN '" + vpn + "' on this node");
    }

    /** The VPNs that a query or request names: all of them for null. */
    public static <V> List<V> select(Collection<V> vpns, @Nullable String wanted, Function<V, Listings> listings) {
        List<V> selected = vpns.stream()
                .filter(vpn -> wanted == null || listings.apply(vpn).isNamed(wanted))
                .toList();
        if (wanted != null && selected.isEmpty()) {
            throw unknownVpn(wanted);
        }
        return selected;
    }

    /** Joins each VPN's rows, and builds those from the query's offset on. */
    public static <V, R> Stream<R> page(List<V> vpns, Query query, Function<V, Stream<Supplier<R>>> rows) {
        return vpns.stream().flatMap(rows).skip(query.offset()).map(Supplier::get);
    }

    public static boolean matches(@Nullable Object wanted, @Nullable Object value) {
        return wanted == null || wanted.equals(value);
    }

    public boolean isNamed(String nameOrVni) {
        return vpn.equals(nameOrVni) || routes.vni().toString().equals(nameOrVni);
    }

    /** The winning route of each MAC that the query matches. */
    public Stream<HostRoute> winners(Query query) {
        return candidates(query)
                .<HostRoute>mapMulti((mac, sink) -> {
                    HostRoute winner = routes.winner(mac);
                    if (winner != null) {
                        sink.accept(winner);
                    }
                })
                .filter(winner -> routes.isReachable(winner) && matches(query.peer(), peOf(winner)));
    }

    private Stream<MacAddress> candidates(Query query) {
        IpAddress ip = query.ip();
        MacAddress mac = query.mac();
        if (ip != null) {
            HostRoute owner = routes.owner(ip);
            return owner != null && matches(mac, owner.mac()) ? Stream.of(owner.mac()) : Stream.empty();
        }
        return mac != null ? Stream.of(mac) : routes.macs();
    }

    public IpAddress peOf(HostRoute route) {
        return Objects.requireNonNullElse(routes.servingPe(route), route.vtep());
    }

    public Rows.Mac mac(HostRoute route, String state, @Nullable String reason) {
        IpAddress pe = peOf(route);
        return new Rows.Mac(
                vpn,
                route.mac().toString(),
                state,
                pe.toString(),
                pe.equals(route.vtep()) ? route.port() : null,
                Segment.customerOf(route.esi()),
                routes.segment(route.esi()).at(pe).map(Attachment::carrier).orElse(null),
                route.sequence(),
                route.sticky(),
                reason);
    }

    /** The winning route of each IP that the query matches. */
    public Stream<HostRoute> owners(Query query) {
        return candidates(query)
                .flatMap(mac -> routes.routesOf(mac).stream().distinct())
                .filter(route -> route.ip() != null && route.equals(routes.owner(route.ip())))
                .filter(route -> matches(query.ip(), route.ip()) && matches(query.peer(), peOf(route)));
    }

    public Rows.Neighbor neighbor(HostRoute route, String state, @Nullable String reason) {
        return new Rows.Neighbor(
                vpn,
                String.valueOf(route.ip()),
                route.mac().toString(),
                state,
                peOf(route).toString(),
                route.port(),
                reason);
    }

    public Rows.Location location(HostRoute winner, @Nullable Instant since, List<Rows.Move> moves) {
        Rows.Mac mac = mac(winner, "", null);
        List<String> addresses = owners(new Query(null, null, winner.mac(), null, 0))
                .map(route -> requireNonNull(route.ip()))
                .sorted()
                .map(IpAddress::toString)
                .toList();
        return new Rows.Location(vpn, mac.mac(), mac.pe(), mac.port(), mac.customer(), addresses, since, moves);
    }

    public Stream<Supplier<Rows.Customer>> customers(Query query) {
        return routes.segments().stream()
                .filter(segment -> Segment.customerOf(segment.esi()) != null)
                .sorted(Comparator.comparingLong(segment -> segment.esi().discriminator()))
                .flatMap(segment -> segment.attachments().stream()
                        .filter(pe -> matches(query.peer(), pe.vtep()))
                        .map(pe -> () -> customer(segment.esi(), pe)));
    }

    private Rows.Customer customer(Esi esi, Attachment pe) {
        String waiting = pe.successor() != null ? "drained" : "down";
        return new Rows.Customer(
                vpn,
                esi.discriminator(),
                pe.vtep().toString(),
                pe.carrier(),
                pe.active() ? "active" : pe.up() ? "standby" : waiting,
                pe.preference(),
                pe.active() ? new LongOpenHashSet(routes.macsOn(esi)).size() : 0,
                esi.toString());
    }
}
