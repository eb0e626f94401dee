package io.leanleaf.reflector;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.runtime.Listings;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.VpnRoutes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the API shows of a reflector's VPNs. Those that no PE asked it to serve are read from the routes when needed. */
record ReflectorViews(Context context, ServedVpns served, Admission admission) {
    List<Listings> select(@Nullable String vpn) {
        List<Listings> all =
                new ArrayList<>(served.all().stream().map(ServedVpn::listings).toList());
        for (RouteTarget target : served.presences().targets()) {
            if (served.of(target) == null) {
                Vni vni = requireNonNull(served.presences().anyVniOf(target));
                all.add(new Listings(
                        ServedVpn.defaultName(vni),
                        new VpnRoutes(
                                        context.table(),
                                        target,
                                        vni,
                                        context.settings().vtep())
                                .unwatched()));
            }
        }
        all.sort(Comparator.comparing(listings -> listings.routes().vni()));
        return Listings.select(all, vpn, listings -> listings);
    }

    private Stream<Presences.Presence> presencesIn(RouteTarget target) {
        return served.presences().in(target).values().stream().flatMap(List::stream);
    }

    List<Rows.Vpn> vpns() {
        return select(null).stream().map(this::vpn).toList();
    }

    private Rows.Vpn vpn(Listings listings) {
        RouteTarget target = listings.routes().target();
        ServedVpn vpn = served.of(target);
        if (vpn != null) {
            return vpn.row();
        }
        int pes = (int) presencesIn(target).distinct().count();
        return new Rows.Vpn(
                listings.vpn(),
                listings.routes().vni().value(),
                target.toString(),
                "reflect-only",
                List.of(),
                pes,
                0,
                0,
                null,
                false,
                null);
    }

    Stream<Rows.Mac> macs(Query query) {
        return Listings.page(select(query.vpn()), query, listings -> {
            ServedVpn vpn = served.of(listings.routes().target());
            String state = vpn != null && vpn.isProgrammed() ? "installed" : "known";
            return Stream.<Supplier<Rows.Mac>>concat(
                    refusals(listings, query, false)
                            .map(ruling -> () -> listings.mac(
                                    ruling.route(), "refused", ruling.verdict().reason())),
                    listings.winners(query).map(winner -> () -> listings.mac(winner, state, null)));
        });
    }

    Stream<Rows.Neighbor> neighbors(Query query) {
        return Listings.page(
                select(query.vpn()),
                query,
                listings -> Stream.<Supplier<Rows.Neighbor>>concat(
                        refusals(listings, query, true)
                                .map(ruling -> () -> listings.neighbor(
                                        ruling.route(),
                                        "refused",
                                        ruling.verdict().reason())),
                        listings.owners(query).map(owner -> () -> listings.neighbor(owner, "remote", null))));
    }

    private Stream<Judge.Ruling> refusals(Listings listings, Query query, boolean withIp) {
        return admission.refusals(listings.routes().target()).stream().filter(ruling -> {
            HostRoute route = ruling.route();
            return (route.ip() != null) == withIp
                    && Listings.matches(query.mac(), route.mac())
                    && Listings.matches(query.ip(), route.ip())
                    && Listings.matches(query.peer(), route.vtep());
        });
    }

    Stream<Rows.Customer> customers(Query query) {
        return Listings.page(select(query.vpn()), query, listings -> listings.customers(query));
    }

    List<Rows.Location> locate(Query query) {
        return select(query.vpn()).stream()
                .flatMap(listings -> listings.winners(query).map(winner -> {
                    ServedVpn vpn = served.of(listings.routes().target());
                    return vpn == null
                            ? listings.location(winner, null, List.of())
                            : listings.location(
                                    winner,
                                    vpn.locations().since(winner.mac()),
                                    vpn.locations().moves(winner.mac()));
                }))
                .toList();
    }
}
