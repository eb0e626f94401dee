package io.leanleaf.reflector;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.evpn.Claims;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Mark;
import io.leanleaf.speaker.evpn.Verdict;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Source;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies one VPN's policy to routes and claims, and tells each PE the verdicts on its own. */
final class Judge {
    private static final Logger LOG = LoggerFactory.getLogger(Judge.class);

    /** What a verdict is about: the sender, and the claim that it made or would make. */
    private record Matter(Source source, MacIpRoute claim) {}

    record Ruling(HostRoute route, Verdict verdict) {
        boolean refuses() {
            return verdict != Verdict.ADMITTED;
        }
    }

    private final Context context;
    private final Advertisements advertisements;
    private final Map<Matter, Ruling> claims = new LinkedHashMap<>();
    private final Map<Matter, Verdict> routeVerdicts = new HashMap<>();
    private final Int2ObjectLinkedOpenHashMap<Ruling> refusedRows = new Int2ObjectLinkedOpenHashMap<>();
    private final Set<Matter> toTell = new LinkedHashSet<>();

    /** PEs that reached their limit or fell below it in this turn. */
    private final Set<IpAddress> crossedLimit = new HashSet<>();

    private String vpn = "";
    private Policy policy = new Policy(Policy.Rules.NONE);

    Judge(Context context, Advertisements advertisements) {
        this.context = context;
        this.advertisements = advertisements;
    }

    boolean hasRules() {
        return !policy.rules().equals(Policy.Rules.NONE);
    }

    /** Returns whether the rules changed. If so, the caller has every route of the VPN judged again. */
    boolean configure(String name, Policy.Rules rules) {
        vpn = name;
        if (rules.equals(policy.rules())) {
            return false;
        }
        policy = new Policy(rules);
        return true;
    }

    /** Follows the judging of all routes under new rules. */
    void rulesChanged() {
        claims.replaceAll((_, ruling) -> rule(ruling.route()));
        toTell.addAll(claims.keySet());
        context.plane().setSourceFilter(advertisements.vni(), policy.filter());
    }

    boolean accepts(int row) {
        Ruling ruling = rule(HostRoute.of(context.table(), row));
        if (ruling.refuses()) {
            refusedRows.put(row, ruling);
            Matter matter = matterOf(row, ruling.route());
            routeVerdicts.put(matter, ruling.verdict());
            toTell.add(matter);
        }
        return !ruling.refuses();
    }

    /** {@code counted} is false for a row that earlier rules admitted. */
    void forget(int row, boolean counted) {
        Ruling refusal = refusedRows.remove(row);
        if (refusal != null) {
            Matter matter = matterOf(row, refusal.route());
            routeVerdicts.remove(matter);
            toTell.add(matter);
        } else if (counted) {
            release(HostRoute.of(context.table(), row));
        }
    }

    void claimChanged(Source from, MacIpRoute claim, @Nullable PathAttributes attributes) {
        Matter matter = new Matter(from, claim);
        Ruling before = claims.remove(matter);
        if (before != null && !before.refuses()) {
            release(before.route());
        }
        if (attributes != null) {
            claims.put(matter, rule(new HostRoute(claim.mac(), null, Esi.ZERO, attributes.nextHop(), attributes)));
        }
        toTell.add(matter);
    }

    private Ruling rule(HostRoute route) {
        boolean wasFull = policy.isFull(route.vtep());
        Ruling ruling = new Ruling(route, policy.admit(route));
        if (wasFull != policy.isFull(route.vtep())) {
            crossedLimit.add(route.vtep());
        }
        if (ruling.refuses()) {
            report(route, ruling.verdict());
        }
        return ruling;
    }

    private void release(HostRoute route) {
        if (policy.isFull(route.vtep())) {
            crossedLimit.add(route.vtep());
        }
        policy.release(route);
    }

    private void report(HostRoute route, Verdict verdict) {
        if (verdict == Verdict.TOO_MANY_MACS) {
            context.telemetry().count(Metric.LIMITS_HIT, "macs-per-pe");
        }
        context.telemetry()
                .publish(() -> new NodeEvent(
                        NodeEvent.Kind.REFUSED,
                        vpn,
                        route.vtep().toString(),
                        route.mac(),
                        route.ip(),
                        verdict.reason()));
        if (context.throttle().allows(vpn, route.vtep(), verdict)) {
            LOG.warn("VPN {}: refused {} from PE {}: {}", vpn, route.mac(), route.vtep(), verdict.reason());
        }
    }

    private Matter matterOf(int row, HostRoute route) {
        RouteDistinguisher rd = context.table().shape(row).template().rd();
        Advertisements sender = new Advertisements(rd, advertisements.target(), advertisements.vni(), route.vtep());
        int port = Mark.PORT.valueIn(route.attributes()).orElse(0);
        return new Matter(context.table().source(row), sender.claim(port, route.mac(), route.ip()));
    }

    /** A new session starts with no verdicts, though the routes may have outlived the old one. */
    void peerUp(Source source) {
        Stream.concat(claims.keySet().stream(), routeVerdicts.keySet().stream())
                .filter(matter -> matter.source() == source)
                .forEach(toTell::add);
    }

    void settle() {
        if (!crossedLimit.isEmpty()) {
            List.copyOf(crossedLimit).forEach(this::fillRoom);
            crossedLimit.clear();
            context.plane().setSourceFilter(advertisements.vni(), policy.filter());
        }
        toTell.forEach(this::tell);
        toTell.clear();
    }

    private void fillRoom(IpAddress pe) {
        if (policy.isFull(pe)) {
            return;
        }
        Predicate<Ruling> getsRoom = ruling -> ruling.verdict() == Verdict.TOO_MANY_MACS
                && ruling.route().vtep().equals(pe)
                && policy.hasRoomFor(ruling.route());
        for (int row : refusedRows.keySet().toIntArray()) {
            if (getsRoom.test(refusedRows.get(row))) {
                context.table().rejudge(row);
            }
        }
        for (Map.Entry<Matter, Ruling> claim : claims.entrySet()) {
            if (getsRoom.test(claim.getValue())) {
                claim.setValue(rule(claim.getValue().route()));
                toTell.add(claim.getKey());
            }
        }
    }

    private void tell(Matter matter) {
        Outbox outbox = context.outboxOf(matter.source());
        if (outbox == null || !outbox.isPuller()) {
            return;
        }
        Ruling claim = claims.get(matter);
        Verdict verdict =
                claim != null && !routeVerdicts.containsKey(matter) ? claim.verdict() : routeVerdicts.get(matter);
        if (verdict == null) {
            outbox.retract(matter.claim());
        } else {
            outbox.offer(matter.claim(), advertisements.privateAttributes(List.of(Mark.VERDICT.of(verdict.code()))));
        }
    }

    @Nullable
    Verdict refusalOf(int row) {
        RouteTable table = context.table();
        Ruling ruling = table.route(row) instanceof MacIpRoute route && Claims.isClaim(route)
                ? claims.get(new Matter(table.source(row), route))
                : refusedRows.get(row);
        return ruling != null && ruling.refuses() ? ruling.verdict() : null;
    }

    List<Ruling> refusals() {
        return Stream.concat(
                        refusedRows.values().stream(), claims.values().stream().filter(Ruling::refuses))
                .toList();
    }
}
