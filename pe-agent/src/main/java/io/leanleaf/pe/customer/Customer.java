package io.leanleaf.pe.customer;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.pe.vpn.Ports;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.runtime.EvpnNode;
import io.leanleaf.speaker.evpn.Attachment;
import io.leanleaf.speaker.evpn.Segment;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One customer on this PE, in one VPN. */
public final class Customer {
    public enum State {
        ACTIVE,
        STANDBY,
        DOWN,
        DRAINED
    }

    private final VpnContext context;
    private final Ports ports;
    private final SegmentRoutes routes;
    private final Takeover takeover;
    private final Esi esi;
    private final Timers.Timer electionWait;

    private List<VpnSettings.Port> settings;
    private State state;
    private @Nullable Drain drain;

    /** It has been attached long enough to have heard from the other PEs. */
    private boolean candidate;

    private boolean waitedTwice;

    /** Its ports are being blocked, and its routes stay as they are until they are. */
    private boolean blocking;

    /** Another PE was attached when we last had a reflector to tell us. */
    private boolean shared;

    private boolean removed;

    Customer(
            VpnContext context,
            Ports ports,
            List<VpnSettings.Port> settings,
            boolean wasActive,
            Function<Esi, Takeover> takeoverOf) {
        this.context = context;
        this.ports = ports;
        this.settings = settings;
        this.routes = new SegmentRoutes(context);
        this.esi = Segment.esiOf(context.settings().asn(), id());
        this.takeover = takeoverOf.apply(esi);
        this.electionWait = context.timer(this::waited);
        this.state = wasActive ? State.ACTIVE : State.DOWN;
        this.candidate = wasActive;
        setUnblocked(wasActive);
    }

    void configure(List<VpnSettings.Port> changed) {
        settings = changed;
        setUnblocked(state == State.ACTIVE);
    }

    void setDrain(@Nullable Drain newDrain) {
        drain = newDrain;
    }

    /** Moves to the state that links, drains and the other PEs' routes call for. */
    void decide() {
        if (removed) {
            return;
        }
        Segment others = context.routes().segment(esi);
        boolean connected = context.agent().isConnected();
        if (context.agent().isSynced()) {
            shared = others.attachments().stream().anyMatch(Attachment::up);
        }
        if (drain != null || !hasLink()) {
            leave(drain != null ? State.DRAINED : State.DOWN);
        } else if (state == State.ACTIVE) {
            // Cut off from all reflectors, we are taken for dead, and the other PE unblocks.
            if (connected ? !Election.wins(self(), others) : shared) {
                enter(State.STANDBY);
            }
        } else {
            enter(State.STANDBY);
            stand(others, connected);
        }
        advertise();
    }

    private void leave(State reason) {
        if (state == State.ACTIVE || state == State.STANDBY) {
            context.count(Metric.WITHDRAWALS, "customer");
        }
        candidate = false;
        electionWait.cancel();
        enter(reason);
    }

    private void stand(Segment others, boolean connected) {
        candidate &= connected;
        if (!candidate && !electionWait.isRunning() && context.agent().isSynced()) {
            waitedTwice = false;
            electionWait.start(context.settings().hosts().electionWait());
        }
        if (others.attachments().stream().anyMatch(Attachment::active)) {
            takeover.otherIsActive();
        } else if (candidate && !blocking && hasSettledReflector() && Election.wins(self(), others)) {
            enter(State.ACTIVE);
        }
    }

    /** Just after a reflector's cold start, the active PE may merely not have dialled it yet. */
    private boolean hasSettledReflector() {
        Duration wait = context.settings().hosts().electionWait();
        return context.agent().speaker().peers().stream()
                .anyMatch(peer -> peer.isSynced() && peer.uptime().compareTo(wait) >= 0);
    }

    private void waited() {
        if (!waitedTwice && Election.betterIsComing(self(), context.routes().segment(esi))) {
            waitedTwice = true;
            electionWait.start(context.settings().hosts().electionWait());
            return;
        }
        candidate = true;
        decide();
    }

    private void enter(State next) {
        if (next == state) {
            return;
        }
        boolean wasActive = state == State.ACTIVE;
        state = next;
        setUnblocked(next == State.ACTIVE);
        if (next == State.ACTIVE) {
            takeover.begin(settings.stream()
                    .flatMap(port -> Stream.ofNullable(ports.get(port.name())))
                    .toList());
        } else if (wasActive) {
            takeover.end();
            // With no link there is no loop to fear, and no time to lose.
            blocking = hasLink();
            if (blocking) {
                context.afterApplied(() -> {
                    blocking = false;
                    decide();
                });
            }
        }
        context.announce(NodeEvent.Kind.CUSTOMER, "customer " + id() + " is " + EvpnNode.label(next));
    }

    private void setUnblocked(boolean unblocked) {
        settings.forEach(port -> ports.setUnblocked(port.name(), unblocked));
    }

    private void advertise() {
        if (blocking) {
            return;
        }
        boolean attached = state == State.ACTIVE || state == State.STANDBY;
        IpAddress successor = drain == null ? null : drain.successor();
        // The successor is named first, so that nobody else acts on the withdrawal.
        routes.attached(main(), esi, successor, attached || successor != null);
        routes.candidate(main(), esi, attached && candidate);
        routes.active(esi, state == State.ACTIVE);
    }

    void remove() {
        electionWait.cancel();
        takeover.end();
        drain = null;
        blocking = false;
        removed = true;
        state = State.DOWN;
        advertise();
    }

    private boolean hasLink() {
        String carrier = carrier();
        return (carrier == null || context.agent().linksUp().contains(carrier))
                && settings.stream().anyMatch(port -> ports.hasCarrier(port.name()));
    }

    private Attachment self() {
        return new Attachment(
                context.advertisements().vtep(),
                context.settings().routerId(),
                true,
                state == State.ACTIVE,
                true,
                true,
                preference(),
                main().preempt(),
                carrier(),
                null);
    }

    /** A customer's first port speaks for all. */
    private VpnSettings.Port main() {
        return settings.getFirst();
    }

    boolean isBlocking() {
        return blocking;
    }

    Takeover takeover() {
        return takeover;
    }

    public long id() {
        return main().customer();
    }

    public Esi esi() {
        return esi;
    }

    public @Nullable String carrier() {
        return main().carrier();
    }

    public int preference() {
        return main().preference();
    }

    public State state() {
        return state;
    }

    public List<String> portNames() {
        return settings.stream().map(VpnSettings.Port::name).toList();
    }
}
