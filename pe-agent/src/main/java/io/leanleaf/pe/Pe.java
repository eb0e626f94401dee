package io.leanleaf.pe;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.pe.customer.DrainStore;
import io.leanleaf.pe.vpn.Agent;
import io.leanleaf.pe.vpn.Chores;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.DrainRequest;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.EvpnNode;
import io.leanleaf.service.runtime.Listings;
import io.leanleaf.service.runtime.Platform;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.evpn.RouteDistinguishers;
import io.leanleaf.speaker.evpn.Verdict;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.time.Throttle;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A PE's logic, with no socket and no thread of its own. */
public final class Pe extends EvpnNode {
    private final Agent agent;
    private final DrainStore drains;
    private final RouteDistinguishers distinguishers;
    private final Map<Vni, Vpn> vpns = new TreeMap<>();
    private final Set<RouteTarget> targets = new HashSet<>();

    /** What an earlier process left, until the first VPNs have taken it over. */
    private Inherited inherited;

    /** The kernel forwards by an earlier process's entries, until the routes are back. */
    private boolean recovering;

    private boolean swept;

    public Pe(Settings settings, Platform platform, Telemetry telemetry, EdgePlane plane, Inherited inherited) {
        super(Role.PE, settings, platform, telemetry, plane);
        this.agent = new Agent(
                this::settings,
                speaker,
                plane,
                barriers,
                new Chores(),
                telemetry,
                new Throttle(platform.timers()),
                new HashSet<>());
        this.drains = new DrainStore(plane, inherited, settings.stateDir());
        this.distinguishers = new RouteDistinguishers(settings.routerId());
        this.inherited = inherited;
        this.recovering = !inherited.gates().isEmpty()
                || inherited.remoteMacs().values().stream().anyMatch(macs -> !macs.isEmpty());
    }

    @Override
    protected void configureVpns() {
        Map<Vni, VpnSettings> wanted =
                settings().vpns().stream().collect(Collectors.toMap(VpnSettings::vni, vpn -> vpn));
        for (Vpn vpn : List.copyOf(vpns.values())) {
            VpnSettings now = wanted.get(vpn.context.vni());
            telemetryOff(vpn, now);
            if (now == null || !now.routeTarget().equals(vpn.context.vpn().routeTarget())) {
                remove(vpn);
            } else {
                vpn.ports.releaseUnlisted(now.ports());
            }
        }
        boolean added = false;
        for (VpnSettings settings : settings().vpns()) {
            Vpn vpn = vpns.get(settings.vni());
            added |= vpn == null;
            if (vpn == null) {
                add(settings);
                continue;
            }
            boolean renamed = !vpn.context.vpn().name().equals(settings.name());
            vpn.context.configure(settings);
            if (renamed) {
                new VpnView(vpn).export(telemetry);
            }
            vpn.configure(Map.of());
        }
        inherited = Inherited.NOTHING;
        if (added) {
            // A reflector that takes no pulls has sent the new VPN's routes before, and they were dropped.
            speaker.peers().stream()
                    .filter(peer -> peer.isEstablished()
                            && !requireNonNull(peer.agreement()).sendsPulls())
                    .forEach(Peer::requestRefresh);
        }
    }

    private void telemetryOff(Vpn vpn, @Nullable VpnSettings now) {
        VpnSettings before = vpn.context.vpn();
        if (now == null
                || !now.name().equals(before.name())
                || !now.routeTarget().equals(before.routeTarget())) {
            telemetry.removeVpn(before.name());
        }
    }

    private void add(VpnSettings settings) {
        Vpn vpn = new Vpn(new VpnContext(agent, settings, distinguishers.take(settings.vni())), inherited, recovering);
        vpns.put(settings.vni(), vpn);
        targets.add(settings.routeTarget());
        new VpnView(vpn).export(telemetry);
        vpn.start(inherited, drains.of(settings.vni()));
        watches.watch(vpn.context.routes(), vpn);
    }

    private void remove(Vpn vpn) {
        vpns.remove(vpn.context.vni());
        targets.remove(vpn.context.vpn().routeTarget());
        watches.unwatch(vpn.context.routes());
        distinguishers.release(vpn.context.advertisements().rd());
        vpn.stop();
    }

    @Override
    protected void kernelEvent(KernelEvent event) {
        switch (event) {
            case KernelEvent.Carrier link -> carrier(link);
            case KernelEvent.VpnState state ->
                in(state.vni(), vpn -> {
                    vpn.kernelReported(state.problem());
                    wakeReflectors();
                });
            case KernelEvent.PortJoined port -> in(port.vni(), vpn -> vpn.portJoined(port.port(), port.index()));
            case KernelEvent.PortLeft port -> in(port.vni(), vpn -> vpn.portLeft(port.port()));
            case KernelEvent.MacLearnt mac ->
                in(mac.vni(), vpn -> vpn.learning.learnt(mac.port(), mac.mac(), mac.isStatic()));
            case KernelEvent.MacGone mac -> in(mac.vni(), vpn -> vpn.learning.gone(mac.port(), mac.mac()));
            case KernelEvent.LocalMacs list ->
                in(list.vni(), vpn -> {
                    vpn.listed(list.macs());
                    wakeReflectors();
                });
            case KernelEvent.UnknownSource source ->
                in(source.vni(), vpn -> vpn.learning.unknownSource(source.port(), source.mac()));
            case KernelEvent.Miss miss -> in(miss.vni(), vpn -> vpn.cache.miss(miss.port(), miss.mac()));
            case KernelEvent.NeighborFrame frame ->
                in(frame.vni(), vpn -> vpn.learning.snooped(frame.port(), frame.frame()));
            case KernelEvent.Usage usage -> in(usage.vni(), vpn -> vpn.cache.usage(usage.idle()));
            case KernelEvent.RelayEcho echo -> in(echo.vni(), vpn -> vpn.uplinks.echo(echo.relay()));
            case KernelEvent.Applied _ -> {}
        }
    }

    private void carrier(KernelEvent.Carrier link) {
        if (link.up() ? agent.linksUp().add(link.link()) : agent.linksUp().remove(link.link())) {
            vpns.values().forEach(vpn -> vpn.carrierChanged(link.link()));
        }
    }

    private void in(Vni vni, Consumer<Vpn> action) {
        Vpn vpn = vpns.get(vni);
        if (vpn != null) {
            action.accept(vpn);
        }
    }

    private void wakeReflectors() {
        speaker.peers().stream()
                .flatMap(peer -> Stream.ofNullable(peer.outbox()))
                .forEach(Outbox::wake);
    }

    @Override
    protected boolean work() {
        vpns.values().forEach(Vpn::settle);
        boolean more = agent.chores().work();
        if (!swept
                && !more
                && knowsItsHosts()
                && !watches.isBehind()
                && (!recovering
                        || agent.isSynced()
                        || settings().bgp().reflectors().isEmpty())) {
            swept = true;
            recovering = false;
            vpns.values().forEach(Vpn::recovered);
            plane.sweep();
        }
        return more;
    }

    private boolean knowsItsHosts() {
        return vpns.values().stream().allMatch(vpn -> vpn.learning.hasListed() || vpn.problem() != null);
    }

    @Override
    public void peerUp(Peer peer) {
        super.peerUp(peer);
        vpns.values().forEach(vpn -> vpn.learning.sources().reflectorUp());
    }

    @Override
    public void peerDown(Peer peer, String reason) {
        super.peerDown(peer, reason);
        vpns.values().forEach(Vpn::sessionsChanged);
    }

    @Override
    public void peerSynced(Peer peer) {
        vpns.values().forEach(Vpn::sessionsChanged);
    }

    @Override
    public boolean keeps(PathAttributes attributes) {
        ExtendedCommunities communities = attributes.extendedCommunities();
        for (int i = 0; i < communities.size(); i++) {
            if (targets.contains(new RouteTarget(communities.get(i)))) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isCompleteFor(Peer peer) {
        return knowsItsHosts();
    }

    @Override
    public boolean isRestarting() {
        return recovering;
    }

    /** Routes that are kept for a restarting reflector still forward. */
    @Override
    public List<String> unreadiness() {
        List<String> reasons = new ArrayList<>();
        boolean hasRoutes = speaker.peers().stream().anyMatch(peer -> peer.isSynced() || peer.isRestarting());
        for (Vpn vpn : vpns.values()) {
            String prefix = "VPN " + vpn.context.vpn().name() + ": ";
            if (vpn.problem() != null || !vpn.learning.hasListed()) {
                reasons.add(prefix + Objects.requireNonNullElse(vpn.problem(), "its devices are being made"));
            } else if (!hasRoutes && vpn.uplinks.inUse().isEmpty()) {
                reasons.add(prefix + "no reflector has sent its routes");
            } else if (recovering) {
                reasons.add(prefix + "waiting for its routes after a restart");
            }
        }
        return reasons;
    }

    @Override
    public List<Rows.Finding> findings() {
        List<Rows.Finding> findings = super.findings();
        vpns.values().forEach(vpn -> findings.addAll(new VpnView(vpn).findings()));
        return findings;
    }

    private List<Vpn> select(@Nullable String name) {
        return Listings.select(vpns.values(), name, Vpn::listings);
    }

    private List<VpnView> views(Query query) {
        return select(query.vpn()).stream().map(VpnView::new).toList();
    }

    @Override
    protected Optional<RouteTarget> targetOf(String vpn) {
        return select(vpn).stream().findFirst().map(found -> found.context.vpn().routeTarget());
    }

    @Override
    protected @Nullable String refusalOf(int row) {
        Verdict verdict = Verdict.in(speaker.table().announcement(row).attributes());
        return verdict == null || verdict == Verdict.ADMITTED ? null : verdict.reason();
    }

    @Override
    public List<Rows.Vpn> vpns() {
        return views(Query.ALL).stream().map(VpnView::row).toList();
    }

    @Override
    public Stream<Rows.Mac> macs(Query query) {
        return Listings.page(views(query), query, view -> view.macs(query));
    }

    @Override
    public Stream<Rows.Neighbor> neighbors(Query query) {
        return Listings.page(views(query), query, view -> view.neighbors(query));
    }

    @Override
    public Stream<Rows.Customer> customers(Query query) {
        return Listings.page(views(query), query, view -> view.customers(query));
    }

    @Override
    public List<Rows.Location> locate(Query query) {
        return views(query).stream().flatMap(view -> view.locate(query)).toList();
    }

    @Override
    public String withdraw(DrainRequest request) {
        return new DrainCommands(drains, select(request.vpn()), request).withdraw();
    }

    @Override
    public String restore(DrainRequest request) {
        return new DrainCommands(drains, select(request.vpn()), request).restore();
    }

    @Override
    public String unfreeze(Query query) {
        List<String> thawed = views(query).stream()
                .flatMap(view -> view.unfreeze(query).stream())
                .toList();
        return thawed.isEmpty() ? "Nothing that matches is frozen on this PE" : "Thawed " + String.join(", ", thawed);
    }
}
