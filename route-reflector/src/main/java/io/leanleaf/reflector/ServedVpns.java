package io.leanleaf.reflector;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.evpn.RouteDistinguishers;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.output.Pull;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which VPNs this reflector serves, and which PEs get a default route. A PE gets it only once the relay takes
 * that PE's frames, so that not even its first one is lost.
 */
final class ServedVpns {
    private static final Logger LOG = LoggerFactory.getLogger(ServedVpns.class);

    /** How long a VPN that is not configured outlives its last PE. */
    private static final Duration LINGER = Duration.ofSeconds(30);

    private record Asker(Source source, RouteTarget target) {}

    private final Context context;
    private final Admission admission;
    private final Presences presences;
    private final RouteDistinguishers distinguishers;
    private final MoveHistory history;
    private final Map<Vni, ServedVpn> byVni = new TreeMap<>();
    private final Map<RouteTarget, ServedVpn> byTarget = new HashMap<>();
    private final Map<RouteTarget, Timers.Timer> lingering = new HashMap<>();

    /** The route targets that each peer wants a default route for. */
    private final Map<Source, Set<RouteTarget>> asked = new HashMap<>();

    private final Set<Asker> toReview = new LinkedHashSet<>();

    /** The route targets for which a peer's default route waits for the kernel. */
    private final Map<Source, Set<RouteTarget>> waiting = new HashMap<>();

    private boolean recovering;

    ServedVpns(Context context, Admission admission, MoveHistory history, boolean recovering) {
        this.context = context;
        this.admission = admission;
        this.history = history;
        this.recovering = recovering;
        this.distinguishers = new RouteDistinguishers(context.settings().routerId());
        this.presences = new Presences(context.table(), this::presenceChanged);
        context.table().observe(presences);
    }

    void configure() {
        Map<Vni, VpnSettings> listed =
                context.settings().vpns().stream().collect(Collectors.toMap(VpnSettings::vni, vpn -> vpn));
        Set<RouteTarget> listedTargets =
                listed.values().stream().map(VpnSettings::routeTarget).collect(Collectors.toSet());
        for (ServedVpn vpn : List.copyOf(byVni.values())) {
            VpnSettings wanted = listed.get(vpn.vni());
            boolean fits = wanted != null
                    ? wanted.routeTarget().equals(vpn.target())
                    : !context.settings().relay().onlyListedVpns() && !listedTargets.contains(vpn.target());
            if (fits) {
                vpn.configure(wanted);
                checkAbandoned(vpn.target());
            } else {
                remove(vpn);
            }
        }
        for (VpnSettings vpn : context.settings().vpns()) {
            if (!byVni.containsKey(vpn.vni())) {
                serve(vpn.vni(), vpn.routeTarget(), vpn);
            }
        }
        reviewAll();
    }

    void pullChanged(Source source, RouteTarget target) {
        toReview.add(new Asker(source, target));
    }

    void peerDown(Source source) {
        asked.remove(source);
        waiting.remove(source);
    }

    private void presenceChanged(Source source, RouteTarget target) {
        toReview.add(new Asker(source, target));
    }

    void kernelReported(Vni vni, @Nullable String problem) {
        ServedVpn vpn = byVni.get(vni);
        if (vpn != null) {
            vpn.kernelReported(problem);
            reviewAll(vpn.target());
        }
    }

    /** Whether the peer has every default route that it is going to get. */
    boolean isSettledFor(Source source) {
        return toReview.isEmpty() && waiting.getOrDefault(source, Set.of()).isEmpty();
    }

    /** Returns whether that gave more to review. */
    boolean review() {
        List<Asker> askers = List.copyOf(toReview);
        toReview.clear();
        for (Asker asker : askers) {
            review(asker.source(), asker.target());
            checkAbandoned(asker.target());
        }
        return !toReview.isEmpty();
    }

    private void review(Source source, RouteTarget target) {
        Outbox outbox = context.outboxOf(source);
        if (outbox == null) {
            return;
        }
        boolean asks = outbox.subscribesTo(Pull.of(target, MacAddress.ZERO));
        if (!mark(asked, source, target, asks) && !asks) {
            return;
        }
        Presences.Presence presence = presences.of(source, target);
        if (asks && !byTarget.containsKey(target)) {
            Vni vni = presence != null ? presence.vni() : presences.anyVniOf(target);
            if (vni != null && mayServe(vni, target, source)) {
                serve(vni, target, null);
            }
        }
        ServedVpn vpn = byTarget.get(target);
        ServedVpn.Service service = asks && vpn != null ? vpn.serviceFor(presence) : ServedVpn.Service.NONE;
        mark(waiting, source, target, service == ServedVpn.Service.SOON);
        if (vpn != null) {
            vpn.setDefaultRoute(outbox, service == ServedVpn.Service.READY);
        }
        outbox.wake();
    }

    private static boolean mark(Map<Source, Set<RouteTarget>> marks, Source source, RouteTarget target, boolean on) {
        return on
                ? marks.computeIfAbsent(source, _ -> new HashSet<>()).add(target)
                : marks.containsKey(source) && marks.get(source).remove(target);
    }

    private boolean mayServe(Vni vni, RouteTarget target, Source asker) {
        if (byVni.containsKey(vni) && isAbandoned(byVni.get(vni))) {
            remove(byVni.get(vni));
        }
        ServedVpn holder = byVni.get(vni);
        int limit = context.settings().limits().vpns();
        if (context.settings().relay().onlyListedVpns()) {
            return false;
        }
        if (holder != null && context.throttle().allows("vni", vni, target)) {
            LOG.warn(
                    "Peer {} gets no relay for VNI {} with route target {}: that VNI has route target {} here",
                    asker.address(),
                    vni,
                    target,
                    holder.target());
        } else if (holder == null && byVni.size() >= limit) {
            context.telemetry().count(Metric.LIMITS_HIT, "vpns");
            if (context.throttle().allows("vpns", asker.address())) {
                LOG.warn("Peer {} gets no relay for VNI {}: leanleaf.limits.vpns is {}", asker.address(), vni, limit);
            }
        }
        return holder == null && byVni.size() < limit;
    }

    private void serve(Vni vni, RouteTarget target, @Nullable VpnSettings settings) {
        Advertisements advertisements = new Advertisements(
                distinguishers.take(vni), target, vni, context.settings().vtep());
        ServedVpn vpn = new ServedVpn(
                context, advertisements, admission, history, recovering, vtep -> memberReady(target, vtep));
        byVni.put(vni, vpn);
        byTarget.put(target, vpn);
        vpn.start(settings);
    }

    private void memberReady(RouteTarget target, IpAddress vtep) {
        waiting.forEach((source, targets) -> {
            Presences.Presence presence = targets.contains(target) ? presences.of(source, target) : null;
            if (presence != null && presence.vtep().equals(vtep)) {
                toReview.add(new Asker(source, target));
            }
        });
    }

    private void checkAbandoned(RouteTarget target) {
        ServedVpn vpn = byTarget.get(target);
        if (vpn == null || !isAbandoned(vpn)) {
            stopLingering(target);
        } else if (!lingering.containsKey(target)) {
            // PEs that changed their route target may be waiting for its VNI.
            reviewAll();
            lingering
                    .computeIfAbsent(
                            target,
                            _ -> context.timers().timer(() -> {
                                remove(vpn);
                                reviewAll();
                            }))
                    .start(LINGER);
        }
    }

    private boolean isAbandoned(ServedVpn vpn) {
        return !vpn.isListed() && presences.in(vpn.target()).isEmpty();
    }

    private void stopLingering(RouteTarget target) {
        Timers.Timer timer = lingering.remove(target);
        if (timer != null) {
            timer.cancel();
        }
    }

    private void remove(ServedVpn vpn) {
        for (Source source : asked.keySet()) {
            Outbox outbox = context.outboxOf(source);
            if (outbox != null) {
                vpn.setDefaultRoute(outbox, false);
            }
        }
        stopLingering(vpn.target());
        byVni.remove(vpn.vni());
        byTarget.remove(vpn.target());
        distinguishers.release(vpn.rd());
        vpn.stop();
    }

    private void reviewAll() {
        asked.forEach((source, targets) -> targets.forEach(target -> toReview.add(new Asker(source, target))));
    }

    private void reviewAll(RouteTarget target) {
        asked.forEach((source, targets) -> {
            if (targets.contains(target)) {
                toReview.add(new Asker(source, target));
            }
        });
    }

    void recovered() {
        recovering = false;
        byVni.values().forEach(ServedVpn::recovered);
    }

    Collection<ServedVpn> all() {
        return byVni.values();
    }

    @Nullable
    ServedVpn of(RouteTarget target) {
        return byTarget.get(target);
    }

    Presences presences() {
        return presences;
    }
}
