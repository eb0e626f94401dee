package io.leanleaf.service.runtime;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.PeerLimits;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.SpeakerListener;
import io.leanleaf.speaker.SpeakerSettings;
import io.leanleaf.speaker.evpn.VpnWatches;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.session.Agreement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The logic that a reflector and a PE share: sessions, the route table and what the API shows of them. */
public abstract class EvpnNode implements Node, SpeakerListener {
    private static final Logger LOG = LoggerFactory.getLogger(EvpnNode.class);

    protected final Platform platform;
    protected final Telemetry telemetry;
    protected final Speaker speaker;
    protected final VpnWatches watches;
    protected final Plane plane;
    protected final Barriers barriers;

    private Settings settings;
    private boolean outputWaits;

    protected EvpnNode(Role role, Settings settings, Platform platform, Telemetry telemetry, Plane plane) {
        Settings.Bgp bgp = settings.bgp();
        this.settings = settings;
        this.platform = platform;
        this.telemetry = telemetry;
        this.plane = plane;
        this.barriers = new Barriers(plane);
        this.speaker = new Speaker(
                new SpeakerSettings(
                        settings.asn(),
                        settings.routerId(),
                        bgp.clusterId(),
                        role == Role.REFLECTOR,
                        bgp.holdTime(),
                        bgp.sendHoldTime(),
                        bgp.connectRetry(),
                        bgp.gracefulRestart() ? bgp.restartTime() : Duration.ZERO),
                platform.timers(),
                platform,
                platform.allocator());
        this.watches = new VpnWatches(speaker.table(), platform.timers());
    }

    public final void start() {
        speaker.setListener(this);
        for (String state : List.of("established", "restarting", "down")) {
            telemetry.observe(
                    Metric.SESSIONS,
                    () -> speaker.peers().stream()
                            .filter(peer -> sessionLabel(peer).equals(state))
                            .count(),
                    state);
        }
        telemetry.observe(Metric.ROUTES, speaker.table()::paths);
        telemetry.observe(Metric.BYTES_SENT, speaker.output()::bytesSent);
        reconfigure(settings);
    }

    @Override
    public final void reconfigure(Settings newSettings) {
        settings = newSettings;
        configureVpns();
        platform.connect(speaker, newSettings);
    }

    /** Brings the VPNs into line with {@link #settings}. */
    protected abstract void configureVpns();

    protected abstract void kernelEvent(KernelEvent event);

    /** Does a share of the work that waits for the end of a turn. Returns whether more is ready. */
    protected abstract boolean work();

    /** The route target of the VPN with this name or VNI. */
    protected abstract Optional<RouteTarget> targetOf(String vpn);

    /** Why policy refuses the path, if it does. */
    protected abstract @Nullable String refusalOf(int row);

    public final void handle(List<KernelEvent> events) {
        for (KernelEvent event : events) {
            if (event instanceof KernelEvent.Applied applied) {
                barriers.applied(applied.token());
            } else {
                kernelEvent(event);
            }
        }
    }

    /** Ends a turn. Returns whether there is more to do at once. */
    public final boolean settle() {
        watches.report(outputWaits);
        boolean more = work();
        plane.commit();
        outputWaits = speaker.flush();
        return outputWaits || more || watches.isBehind();
    }

    public final Settings settings() {
        return settings;
    }

    public final Speaker speaker() {
        return speaker;
    }

    @Override
    public void peerUp(Peer peer) {
        LOG.info("Peer {} is up", peer.address());
        publish(NodeEvent.Kind.PEER_UP, peer.address(), "established");
    }

    @Override
    public void peerDown(Peer peer, String reason) {
        telemetry.count(Metric.SESSION_DROPS);
        publish(NodeEvent.Kind.PEER_DOWN, peer.address(), reason);
    }

    @Override
    public final void limitHit(PeerLimits.Kind limit, IpAddress peer) {
        telemetry.count(Metric.LIMITS_HIT, label(limit));
        publish(NodeEvent.Kind.LIMIT, peer, label(limit));
    }

    @Override
    public final void malformedUpdate() {
        telemetry.count(Metric.MALFORMED_UPDATES);
    }

    private void publish(NodeEvent.Kind kind, IpAddress peer, String detail) {
        telemetry.publish(() -> new NodeEvent(kind, null, peer.toString(), null, null, detail));
    }

    /** A constant as the API and metrics spell it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static String sessionLabel(Peer peer) {
        if (peer.isEstablished()) {
            return "established";
        }
        return peer.isRestarting() ? "restarting" : "down";
    }

    @Override
    public final List<Rows.Peer> peers() {
        return speaker.peers().stream().map(this::row).toList();
    }

    private Rows.Peer row(Peer peer) {
        Agreement agreement = peer.agreement();
        Outbox outbox = peer.outbox();
        boolean pulling = agreement != null && agreement.sendsPulls();
        return new Rows.Peer(
                peer.address().toString(),
                peer.asn(),
                agreement == null ? null : agreement.routerId().toString(),
                label(peer.source().kind()),
                peer.isRestarting() ? "restarting" : label(peer.state()).replace("-", ""),
                peer.uptime().toSeconds(),
                pulling || (agreement != null && agreement.servesPulls()),
                platform.bfdState(peer.address()),
                peer.source().paths(),
                pulling ? speaker.output().ownPulls() : outbox == null ? 0 : outbox.pulls(),
                outbox == null ? 0 : outbox.bytesSent(),
                peer.lastError());
    }

    @Override
    public final Stream<Rows.Route> routes(Query query) {
        String vpn = query.vpn();
        RouteTarget target = vpn == null ? null : targetOf(vpn).orElseThrow(() -> Listings.unknownVpn(vpn));
        return new RouteListing(speaker.table(), this::refusalOf).list(target, query);
    }

    @Override
    public List<Rows.Finding> findings() {
        List<Rows.Finding> findings = new ArrayList<>(platform.findings());
        for (Peer peer : speaker.peers()) {
            if (!peer.isEstablished()) {
                findings.add(new Rows.Finding(
                        "No session with peer " + peer.address() + ": "
                                + Objects.requireNonNullElse(peer.lastError(), "connecting"),
                        "Check that it runs, that its BGP port is reachable, that it accepts this node, and that the AS"
                                + " number and the MD5 key agree."));
            }
        }
        return findings;
    }

    @Override
    public final Executor owner() {
        return platform.owner();
    }

    @Override
    public final void close() {
        platform.close();
    }
}
