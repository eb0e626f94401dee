package io.leanleaf.reflector;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.DrainRequest;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.EvpnNode;
import io.leanleaf.service.runtime.Platform;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.evpn.Verdict;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.output.Pull;
import io.leanleaf.speaker.session.Agreement;
import io.leanleaf.speaker.time.Throttle;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A reflector's logic, with no socket and no thread of its own. */
public final class Reflector extends EvpnNode {
    private final Admission admission;
    private final ServedVpns served;
    private final Recovery recovery;
    private final ReflectorViews views;

    public Reflector(Settings settings, Platform platform, Telemetry telemetry, RelayPlane plane, Inherited inherited) {
        super(Role.REFLECTOR, settings, platform, telemetry, plane);
        Context context = new Context(
                this::settings, speaker, watches, plane, barriers, telemetry, new Throttle(platform.timers()));
        this.admission = new Admission(context);
        this.recovery = new Recovery(context, inherited);
        this.served = new ServedVpns(context, admission, new MoveHistory(platform.wallClock()), recovery.isWarm());
        this.views = new ReflectorViews(context, served, admission);
        speaker.table().setPolicy(admission);
        telemetry.observe(
                Metric.SUBSCRIPTIONS, () -> outboxes().mapToLong(Outbox::pulls).sum());
    }

    @Override
    protected void configureVpns() {
        served.configure();
    }

    @Override
    protected void kernelEvent(KernelEvent event) {
        if (event instanceof KernelEvent.VpnState state) {
            served.kernelReported(state.vni(), state.problem());
        }
    }

    @Override
    protected boolean work() {
        boolean more = served.review();
        admission.settle();
        if (recovery.ends(served.presences())) {
            served.recovered();
            plane.sweep();
            outboxes().forEach(Outbox::wake);
        }
        return more;
    }

    private Stream<Outbox> outboxes() {
        return speaker.peers().stream().flatMap(peer -> Stream.ofNullable(peer.outbox()));
    }

    @Override
    public void peerUp(Peer peer) {
        super.peerUp(peer);
        admission.peerUp(peer.source());
    }

    @Override
    public void peerDown(Peer peer, String reason) {
        super.peerDown(peer, reason);
        served.peerDown(peer.source());
    }

    @Override
    public void peerSynced(Peer peer) {
        recovery.peerSynced();
    }

    @Override
    public void pullChanged(Peer peer, Pull pull) {
        if (pull.equals(Pull.of(pull.target(), MacAddress.ZERO))) {
            served.pullChanged(peer.source(), pull.target());
        } else if (requireNonNull(peer.outbox()).subscribesTo(pull)) {
            telemetry.count(Metric.PULLS_SERVED);
        }
    }

    /** Only a peer that keeps stale routes is harmed by an early End-of-RIB. */
    @Override
    public boolean isCompleteFor(Peer peer) {
        Agreement agreement = requireNonNull(peer.agreement());
        return (recovery.isOver() || agreement.peerRestart() == null) && served.isSettledFor(peer.source());
    }

    @Override
    public boolean isRestarting() {
        return recovery.isWarm();
    }

    @Override
    public List<String> unreadiness() {
        List<String> reasons = new ArrayList<>();
        if (recovery.isWarm()) {
            reasons.add("waiting for PEs to return after a restart");
        }
        for (ServedVpn vpn : served.all()) {
            if (settings().relay().enabled() && vpn.isListed() && !vpn.isProgrammed()) {
                reasons.add("VPN " + vpn.listings().vpn() + ": "
                        + Objects.requireNonNullElse(vpn.problem(), "the relay is being made"));
            }
        }
        return reasons;
    }

    @Override
    public List<Rows.Finding> findings() {
        List<Rows.Finding> findings = super.findings();
        for (ServedVpn vpn : served.all()) {
            if (vpn.problem() != null) {
                findings.add(new Rows.Finding(
                        "VPN " + vpn.listings().vpn() + " has no relay: " + vpn.problem(),
                        "Mend or remove the device; the relay is then made again."));
            }
        }
        if (settings().bgp().clients().isEmpty() && settings().bgp().peers().isEmpty()) {
            findings.add(new Rows.Finding("No client may connect", "List the PEs' prefixes in leanleaf.bgp.clients."));
        }
        return findings;
    }

    @Override
    protected Optional<RouteTarget> targetOf(String vpn) {
        return views.select(vpn).stream()
                .findFirst()
                .map(listings -> listings.routes().target());
    }

    @Override
    protected @Nullable String refusalOf(int row) {
        Verdict verdict = admission.refusalOf(row);
        return verdict == null ? null : verdict.reason();
    }

    @Override
    public List<Rows.Vpn> vpns() {
        return views.vpns();
    }

    @Override
    public Stream<Rows.Mac> macs(Query query) {
        return views.macs(query);
    }

    @Override
    public Stream<Rows.Neighbor> neighbors(Query query) {
        return views.neighbors(query);
    }

    @Override
    public Stream<Rows.Customer> customers(Query query) {
        return views.customers(query);
    }

    @Override
    public List<Rows.Location> locate(Query query) {
        return views.locate(query);
    }

    @Override
    public String withdraw(DrainRequest request) {
        throw forPes("withdraw");
    }

    @Override
    public String restore(DrainRequest request) {
        throw forPes("restore");
    }

    @Override
    public String unfreeze(Query query) {
        throw forPes("unfreeze");
    }

    private static Refusal forPes(String command) {
        return new Refusal("this is a reflector; " + command + " is for the PE that has the port");
    }
}
