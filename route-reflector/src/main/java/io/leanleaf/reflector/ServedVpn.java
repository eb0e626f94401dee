package io.leanleaf.reflector;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.runtime.Listings;
import io.leanleaf.service.runtime.RemoteEntries;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Segment;
import io.leanleaf.speaker.evpn.VpnListener;
import io.leanleaf.speaker.evpn.VpnRoutes;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.table.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One VPN on the reflector: its relay, its default route and its hosts' locations. */
final class ServedVpn implements VpnListener {
    private static final Logger LOG = LoggerFactory.getLogger(ServedVpn.class);

    /** Whether the relay takes a PE's frames. */
    enum Service {
        NONE,
        SOON,
        READY
    }

    private final Context context;
    private final Advertisements advertisements;
    private final Admission admission;
    private final Consumer<IpAddress> memberReady;
    private final VpnRoutes routes;
    private final RemoteEntries entries;
    private final Locations locations;
    private final Set<IpAddress> readyMembers = new HashSet<>();

    private String name = "";
    private boolean listed;
    private boolean programmed;
    private @Nullable String problem;

    ServedVpn(
            Context context,
            Advertisements advertisements,
            Admission admission,
            MoveHistory history,
            boolean recovering,
            Consumer<IpAddress> memberReady) {
        this.context = context;
        this.advertisements = advertisements;
        this.admission = admission;
        this.memberReady = memberReady;
        this.routes =
                new VpnRoutes(context.table(), advertisements.target(), advertisements.vni(), advertisements.vtep());
        this.entries = new RemoteEntries(context.plane(), routes, recovering);
        this.locations = new Locations(advertisements.vni(), history, context.telemetry(), () -> name);
    }

    static String defaultName(Vni vni) {
        return "vni" + vni;
    }

    void start(@Nullable VpnSettings settings) {
        configure(settings);
        context.watches().watch(routes, this);
        LOG.info("Serving VPN {} with VNI {} and route target {}", name, vni(), target());
    }

    void configure(@Nullable VpnSettings settings) {
        listed = settings != null;
        rename(settings == null ? defaultName(vni()) : settings.name());
        context.plane().putVpn(vni(), context.settings().relay().unknownUnicast() == Settings.UnknownUnicast.FLOOD);
        admission.configure(name, advertisements, settings);
    }

    private void rename(String newName) {
        if (!newName.equals(name)) {
            context.telemetry().removeVpn(name);
            name = newName;
            context.telemetry().addVpn(name);
            context.telemetry().observe(Metric.FABRIC_MACS, locations::size, name);
            context.telemetry()
                    .observe(Metric.REFUSED, () -> admission.refusals(target()).size(), name);
        }
    }

    void stop() {
        context.watches().unwatch(routes);
        context.speaker().retract(advertisements.defaultRoute());
        admission.remove(target());
        context.plane().removeVpn(vni());
        context.telemetry().removeVpn(name);
        LOG.info("No longer serving VPN {}", name);
    }

    void recovered() {
        entries.recovered();
    }

    void kernelReported(@Nullable String newProblem) {
        if (newProblem != null && !newProblem.equals(problem)) {
            LOG.warn("VPN {} has no relay: {}", name, newProblem);
        }
        problem = newProblem;
        programmed = newProblem == null;
        // The table's copy is there to be shown. Each PE that asks is offered its own.
        if (programmed) {
            context.speaker().originate(advertisements.defaultRoute(), advertisements.privateAttributes(List.of()));
        } else {
            context.speaker().retract(advertisements.defaultRoute());
        }
    }

    /** A peer with no presence is no PE of the VPN yet, and has no frames to lose. */
    Service serviceFor(Presences.@Nullable Presence presence) {
        if (!context.relays() || problem != null || (presence != null && !canRelayFor(presence))) {
            return Service.NONE;
        }
        return programmed && (presence == null || readyMembers.contains(presence.vtep()))
                ? Service.READY
                : Service.SOON;
    }

    private boolean canRelayFor(Presences.Presence presence) {
        boolean can = presence.vni().equals(vni()) && routes.members().contains(presence.vtep());
        if (!can && context.throttle().allows("member", vni(), presence)) {
            LOG.warn(
                    "PE {} with VNI {} gets no relay in VPN {}, which has VNI {} and VTEP {} here",
                    presence.vtep(),
                    presence.vni(),
                    name,
                    vni(),
                    advertisements.vtep());
        }
        return can;
    }

    void setDefaultRoute(Outbox outbox, boolean offered) {
        if (offered) {
            outbox.offer(
                    advertisements.defaultRoute(), advertisements.attributes(List.of(), ExtendedCommunities.CP_ORF));
        } else {
            outbox.retract(advertisements.defaultRoute());
        }
    }

    @Override
    public void memberChanged(IpAddress vtep, boolean present) {
        if (!present) {
            readyMembers.remove(vtep);
            context.plane().removeMember(vni(), vtep);
        } else if (context.relays()) {
            context.plane().putMember(vni(), vtep);
            context.barriers().afterApplied(() -> {
                if (routes.members().contains(vtep)) {
                    readyMembers.add(vtep);
                    memberReady.accept(vtep);
                }
            });
        }
    }

    @Override
    public void segmentChanged(Segment segment) {
        entries.put(segment);
    }

    @Override
    public void macChanged(MacAddress mac) {
        HostRoute winner = routes.winner(mac);
        if (winner != null) {
            entries.put(winner);
            locations.found(winner);
        } else if (locations.lost(mac)) {
            entries.remove(mac);
        }
    }

    @Override
    public void ipChanged(IpAddress ip) {
        HostRoute owner = routes.owner(ip);
        if (owner == null) {
            context.plane().removeBinding(vni(), ip);
        } else {
            context.plane().putBinding(vni(), new Binding(ip, owner.mac(), owner.router()));
        }
    }

    @Override
    public void claimChanged(Source from, MacIpRoute claim, @Nullable PathAttributes attributes) {
        admission.claimChanged(target(), from, claim, attributes);
    }

    Rows.Vpn row() {
        return new Rows.Vpn(
                name,
                vni().value(),
                target().toString(),
                programmed ? "relay" : "reflect-only",
                List.of(),
                routes.members().size(),
                0,
                programmed ? locations.size() : 0,
                null,
                false,
                problem);
    }

    Listings listings() {
        return new Listings(name, routes);
    }

    Locations locations() {
        return locations;
    }

    boolean isListed() {
        return listed;
    }

    boolean isProgrammed() {
        return programmed;
    }

    @Nullable
    String problem() {
        return problem;
    }

    Vni vni() {
        return advertisements.vni();
    }

    RouteTarget target() {
        return advertisements.target();
    }

    RouteDistinguisher rd() {
        return advertisements.rd();
    }
}
