package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import io.leanleaf.speaker.table.TargetIndex;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The other nodes' routes in one VPN: those with its route target and its VNI. */
public final class VpnRoutes {
    private final RouteTable table;
    private final RouteTarget target;
    private final Vni vni;
    private final IpAddress ownVtep;

    /** The number of multicast routes for each VTEP. */
    final Map<IpAddress, Integer> members = new HashMap<>();

    /** PEs of ours that withdrew their multicast route, which withdraws all their MACs ahead of the single routes. */
    final Set<IpAddress> departed = new HashSet<>();

    final Map<Esi, Segment> segments = new HashMap<>();

    public VpnRoutes(RouteTable table, RouteTarget target, Vni vni, IpAddress ownVtep) {
        this.table = table;
        this.target = target;
        this.vni = vni;
        this.ownVtep = ownVtep;
    }

    /** Reads the segments once, for a view that no {@link VpnWatch} keeps up to date. */
    public VpnRoutes unwatched() {
        TargetIndex index = table.index(target);
        if (index != null) {
            index.controlShapes().stream()
                    .map(Shape::esi)
                    .filter(esi -> !esi.isReserved() && !Segment.isGrouping(esi))
                    .distinct()
                    .forEach(this::readSegment);
        }
        return this;
    }

    Segment readSegment(Esi esi) {
        TargetIndex index = table.index(target);
        Segment segment =
                index == null ? new Segment(esi, List.of()) : SegmentReader.read(index, esi, this::isBestOfOthers);
        if (segment.attachments().isEmpty()) {
            segments.remove(esi);
        } else {
            segments.put(esi, segment);
        }
        return segment;
    }

    private boolean isBestOfOthers(Shape shape) {
        int best = table.bestOf(shape.template());
        return isUsable(shape) && best != RouteTable.NONE && table.shape(best) == shape;
    }

    public RouteTarget target() {
        return target;
    }

    public Vni vni() {
        return vni;
    }

    /** The route that says where the MAC is. */
    public @Nullable HostRoute winner(MacAddress mac) {
        return best(routesOf(mac), HostRoute::macRank);
    }

    /** The route that says which MAC has the IP. */
    public @Nullable HostRoute owner(IpAddress ip) {
        return best(routesOf(ip), HostRoute::ipRank);
    }

    public static @Nullable HostRoute best(List<HostRoute> routes, Function<HostRoute, Rank> rank) {
        HostRoute best = null;
        for (HostRoute route : routes) {
            if (best == null || rank.apply(route).beats(rank.apply(best))) {
                best = route;
            }
        }
        return best;
    }

    public List<HostRoute> routesOf(MacAddress mac) {
        List<HostRoute> found = new ArrayList<>(2);
        TargetIndex index = table.index(target);
        if (index != null && mac.isHost()) {
            index.forEachOfMac(mac.bits(), row -> collect(row, found));
        }
        return found;
    }

    public List<HostRoute> routesOf(IpAddress ip) {
        List<HostRoute> found = new ArrayList<>(2);
        TargetIndex index = table.index(target);
        if (index != null) {
            index.forEachOfIp(ip, row -> collect(row, found));
        }
        return found;
    }

    private void collect(int row, List<HostRoute> found) {
        if (isHostShape(table.shape(row))) {
            HostRoute route = HostRoute.of(table, row);
            if (route.mac().isHost()
                    && (!departed.contains(route.vtep()) || !route.esi().isReserved())) {
                found.add(route);
            }
        }
    }

    /** Null if the route leads nowhere at present. */
    public @Nullable Destination destinationOf(HostRoute route) {
        if (route.esi().isReserved()) {
            return new Destination.Vtep(route.vtep());
        }
        Segment segment = segment(route.esi());
        if (segment.isGrouped()) {
            return new Destination.OnSegment(route.esi());
        }
        boolean advertiserIsUp = segment.at(route.vtep()).filter(Attachment::up).isPresent();
        return advertiserIsUp
                ? new Destination.Vtep(route.vtep())
                : segment.vteps().stream()
                        .findFirst()
                        .map(Destination.Vtep::new)
                        .orElse(null);
    }

    /** False while the route's segment has no PE that is up. */
    public boolean isReachable(HostRoute route) {
        return servingPe(route) != null;
    }

    /** The PE that the route's frames go to at present. */
    public @Nullable IpAddress servingPe(HostRoute route) {
        return switch (destinationOf(route)) {
            case null -> null;
            case Destination.Vtep vtep -> vtep.address();
            case Destination.OnSegment on -> {
                List<IpAddress> vteps = segment(on.esi()).vteps();
                yield vteps.contains(route.vtep())
                        ? route.vtep()
                        : vteps.stream().findFirst().orElse(null);
            }
        };
    }

    /** The relays that offer themselves. A reflected default route is a gateway's, which does not replicate. */
    public Set<IpAddress> defaults() {
        Set<IpAddress> found = new TreeSet<>();
        TargetIndex index = table.index(target);
        if (index != null) {
            index.forEachOfMac(MacAddress.ZERO.bits(), row -> {
                PathAttributes attributes = table.announcement(row).attributes();
                if (isHostShape(table.shape(row)) && attributes.originatorId() == null) {
                    found.add(attributes.nextHop());
                }
            });
        }
        return found;
    }

    public Set<IpAddress> members() {
        return Collections.unmodifiableSet(members.keySet());
    }

    public Segment segment(Esi esi) {
        Segment segment = segments.get(esi);
        return segment != null ? segment : new Segment(esi, List.of());
    }

    public Collection<Segment> segments() {
        return Collections.unmodifiableCollection(segments.values());
    }

    /** Every MAC that may have a {@link #winner}, lazily. */
    public Stream<MacAddress> macs() {
        TargetIndex index = table.index(target);
        return index == null ? Stream.empty() : index.macs().mapToObj(MacAddress::new);
    }

    /** The MACs that have a route on the segment, once for each route. */
    public LongArrayList macsOn(Esi esi) {
        TargetIndex index = table.index(target);
        return macsOf(index == null ? List.of() : index.shapesOf(esi));
    }

    /** The MACs that have a route elsewhere, once for each route. */
    public LongArrayList macsOff(Esi esi) {
        TargetIndex index = table.index(target);
        return macsOf(
                index == null
                        ? List.of()
                        : index.shapes().stream()
                                .filter(shape -> !shape.esi().equals(esi))
                                .toList());
    }

    private LongArrayList macsOf(Collection<Shape> shapes) {
        LongArrayList found = new LongArrayList();
        for (Shape shape : shapes) {
            if (isHostShape(shape)) {
                table.forEachRow(shape, row -> found.add(table.mac(row)));
            }
        }
        return found;
    }

    boolean isHostShape(Shape shape) {
        return shape.template() instanceof MacIpRoute route
                && route.label() == vni.value()
                && !Claims.isClaim(route)
                && isUsable(shape);
    }

    /** Another node's, with a next hop that our tunnel can reach. */
    boolean isUsable(Shape shape) {
        IpAddress nextHop = shape.announcement().attributes().nextHop();
        return !shape.announcement().source().isLocal() && isRemoteVtep(nextHop);
    }

    boolean isRemoteVtep(IpAddress address) {
        return address.v6() == ownVtep.v6()
                && !address.equals(ownVtep)
                && !address.isUnspecified()
                && !address.isMulticast();
    }
}
