package io.leanleaf.speaker.evpn;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.table.TargetIndex;
import io.leanleaf.speaker.time.Timers;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Collects the table's changes to one VPN, and tells its listener when the turn ends: wide ones first. */
public final class VpnWatch {

    /** Long enough for a departed PE's single withdrawals to follow. */
    private static final Duration DEPARTURE_MEMORY = Duration.ofMinutes(1);

    private record Claim(Source from, MacIpRoute route) {}

    private final RouteTable table;
    private final Timers timers;
    private final VpnRoutes routes;
    private final VpnListener listener;
    private final Runnable wake;

    /** The VTEPs whose multicast routes changed, and whether one of ours was among them. */
    private final Map<IpAddress, Boolean> changedMembers = new LinkedHashMap<>();

    private final Set<IpAddress> reportedMembers = new HashSet<>();
    private final Map<IpAddress, Timers.Timer> departures = new HashMap<>();
    private final Set<Esi> changedSegments = new LinkedHashSet<>();
    private final LinkedHashMap<Claim, Optional<PathAttributes>> changedClaims = new LinkedHashMap<>();
    private final LongLinkedOpenHashSet changedMacs = new LongLinkedOpenHashSet();
    private final LinkedHashSet<IpAddress> changedIps = new LinkedHashSet<>();

    VpnWatch(RouteTable table, Timers timers, VpnRoutes routes, VpnListener listener, Consumer<VpnWatch> wake) {
        this.table = table;
        this.timers = timers;
        this.routes = routes;
        this.listener = listener;
        this.wake = () -> wake.accept(this);
    }

    /** Takes in the routes that were there before the watch. */
    void catchUp() {
        forEachBestRow(_ -> true, row -> note(row, true));
    }

    void note(int row, boolean entered) {
        Shape shape = table.shape(row);
        PathAttributes attributes = shape.announcement().attributes();
        if (routes.isHostShape(shape)) {
            noteHost(row);
            if (!entered && !shape.esi().isReserved()) {
                listener.segmentHostLeaving(HostRoute.of(table, row));
            }
        } else if (Claims.isClaim(shape.template())) {
            Claim claim = new Claim(table.source(row), (MacIpRoute) table.route(row));
            changedClaims.remove(claim);
            changedClaims.put(claim, entered ? Optional.of(attributes) : Optional.empty());
        } else if (!routes.isUsable(shape)) {
            return;
        } else if (shape.template() instanceof MulticastRoute) {
            noteMember(attributes, entered);
        } else if (RouteTable.isControl(shape.template().type())) {
            noteSegment(shape.esi(), attributes.nextHop());
        }
        wake.run();
    }

    private void noteHost(int row) {
        changedMacs.add(table.mac(row));
        IpAddress ip = table.ip(row);
        if (ip != null) {
            changedIps.add(ip);
        }
    }

    /** The VTEP that a multicast route asks flooded frames for, if it is for ingress replication in this VNI. */
    private static @Nullable IpAddress memberOf(PathAttributes attributes, Vni vni) {
        Pmsi pmsi = attributes.pmsi();
        return pmsi != null && pmsi.label() == vni.value() ? pmsi.endpoint() : null;
    }

    private void noteMember(PathAttributes attributes, boolean entered) {
        IpAddress vtep = memberOf(attributes, routes.vni());
        if (vtep != null && routes.isRemoteVtep(vtep)) {
            routes.members.merge(vtep, entered ? 1 : -1, (a, b) -> a + b == 0 ? null : a + b);
            changedMembers.merge(vtep, Mark.LEANLEAF.isOn(attributes), Boolean::logicalOr);
        }
    }

    private void noteSegment(Esi esi, IpAddress pe) {
        if (Segment.isGrouping(esi)) {
            routes.segments.values().stream()
                    .filter(segment -> segment.at(pe).isPresent())
                    .forEach(segment -> changedSegments.add(segment.esi()));
        } else if (!esi.isReserved()) {
            changedSegments.add(esi);
        }
    }

    /** Reports the changes that steer many MACs. */
    void reportWide() {
        List<Esi> segments = List.copyOf(changedSegments);
        changedSegments.clear();
        segments.forEach(this::reportSegment);
        Map<IpAddress, Boolean> members = new LinkedHashMap<>(changedMembers);
        changedMembers.clear();
        members.forEach(this::reportMember);
    }

    /** Reports up to {@code budget} changes of single hosts, and returns how many. */
    int reportHosts(int budget) {
        int reported = 0;
        for (; reported < budget && !changedMacs.isEmpty(); reported++) {
            listener.macChanged(new MacAddress(changedMacs.removeFirstLong()));
        }
        for (int i = 0; i < budget && !changedIps.isEmpty(); i++, reported++) {
            listener.ipChanged(changedIps.removeFirst());
        }
        for (int i = 0; i < budget && !changedClaims.isEmpty(); i++, reported++) {
            Map.Entry<Claim, Optional<PathAttributes>> change = changedClaims.pollFirstEntry();
            listener.claimChanged(
                    change.getKey().from(),
                    change.getKey().route(),
                    change.getValue().orElse(null));
        }
        if (changedMacs.isEmpty()) {
            changedMacs.trim(budget);
        }
        return reported;
    }

    boolean isBehind() {
        return !(changedMacs.isEmpty() && changedIps.isEmpty() && changedClaims.isEmpty());
    }

    private void reportSegment(Esi esi) {
        Segment before = routes.segment(esi);
        Segment now = routes.readSegment(esi);
        if (now.equals(before)) {
            return;
        }
        listener.segmentChanged(now);
        if (!before.isGrouped() || !now.isGrouped()) {
            changedMacs.addAll(routes.macsOn(esi));
        }
    }

    private void reportMember(IpAddress vtep, boolean ours) {
        boolean present = routes.members.containsKey(vtep);
        if (present ? reportedMembers.add(vtep) : reportedMembers.remove(vtep)) {
            listener.memberChanged(vtep, present);
            setDeparted(vtep, !present && ours);
        }
    }

    private void setDeparted(IpAddress vtep, boolean departed) {
        if (!(departed ? routes.departed.add(vtep) : routes.departed.remove(vtep))) {
            return;
        }
        if (departed) {
            departures
                    .computeIfAbsent(vtep, _ -> timers.timer(() -> setDeparted(vtep, false)))
                    .start(DEPARTURE_MEMORY);
        } else {
            requireNonNull(departures.remove(vtep)).cancel();
        }
        forEachBestRow(
                shape -> routes.isHostShape(shape)
                        && shape.esi().isReserved()
                        && vtep.equals(shape.announcement().attributes().nextHop()),
                this::noteHost);
        wake.run();
    }

    private void forEachBestRow(Predicate<Shape> wanted, IntConsumer action) {
        TargetIndex index = table.index(routes.target());
        for (Shape shape : index == null ? List.<Shape>of() : index.shapes()) {
            if (wanted.test(shape)) {
                table.forEachRow(shape, row -> {
                    if (table.isBest(row)) {
                        action.accept(row);
                    }
                });
            }
        }
    }

    void close() {
        departures.values().forEach(Timers.Timer::cancel);
    }
}
