package io.leanleaf.pe.customer;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.pe.frame.Probes;
import io.leanleaf.pe.host.HostTable;
import io.leanleaf.pe.host.Learning;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.time.Timers;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * What a PE does when it becomes active in place of another: it advertises the customer's MACs as its own, and sends the
 * customer's switch a frame from every other MAC of the VPN, which the switch still has on the old link.
 */
final class Takeover {
    /** How long routes that are on their way still count. */
    private static final Duration WINDOW = Duration.ofSeconds(3);

    /** Traffic flows as soon as the port is open, and the bulk work should not compete with that. */
    private static final Duration HEAD_START = Duration.ofMillis(50);

    /** When the other PE dies, its MAC routes go with, or just before, the routes that make us active. */
    private static final Duration ORPHAN_MEMORY = Duration.ofSeconds(1);

    /** The most MACs taught, and so pulled. The switch finds the rest by ageing, or when they send. */
    private static final int MAX_TAUGHT = 65_536;

    private record Orphan(long at, HostRoute route) {}

    private final VpnContext context;
    private final Learning learning;
    private final HostTable hosts;
    private final Esi esi;

    /** The takeovers that want to hear of each changed route. */
    private final Set<Takeover> underWay;

    private final Timers.Timer window;
    private final Timers.Timer orphanExpiry;
    private final Deque<Orphan> orphans = new ArrayDeque<>();
    private final LongOpenHashSet taught = new LongOpenHashSet();

    private boolean otherWasActive;

    private List<Port> ports = List.of();

    /** Rises when a spell of being active begins or ends, which stops the chores of the one before. */
    private int spell;

    Takeover(VpnContext context, Learning learning, HostTable hosts, Esi esi, Set<Takeover> underWay) {
        this.underWay = underWay;
        this.context = context;
        this.learning = learning;
        this.hosts = hosts;
        this.esi = esi;
        this.window = context.timer(this::closeWindow);
        this.orphanExpiry = context.timer(this::expireOrphans);
    }

    void otherIsActive() {
        otherWasActive = true;
    }

    void routeLeaving(HostRoute route) {
        if (otherWasActive) {
            orphans.add(new Orphan(context.timers().now(), route));
            orphanExpiry.startIfIdle(ORPHAN_MEMORY);
        }
    }

    private void expireOrphans() {
        while (!orphans.isEmpty() && context.timers().elapsed(orphans.getFirst().at(), ORPHAN_MEMORY)) {
            orphans.removeFirst();
        }
        if (!orphans.isEmpty()) {
            orphanExpiry.start(ORPHAN_MEMORY);
        }
    }

    void begin(List<Port> customerPorts) {
        if (!otherWasActive) {
            return;
        }
        ports = customerPorts;
        int begun = ++spell;
        BooleanSupplier current = () -> spell == begun;
        window.start(WINDOW);
        underWay.add(this);
        send(Probes.introduce());
        context.chore(context.routes().macsOff(esi).iterator(), current, mac -> teachIfRemote(new MacAddress(mac)));
        context.after(HEAD_START, () -> {
            if (current.getAsBoolean()) {
                context.chore(context.routes().macsOn(esi).iterator(), current, mac -> adopt(new MacAddress(mac)));
                adoptOrphans(current);
                context.chore(
                        hosts.all()
                                .filter(host -> !host.port().esi().equals(esi))
                                .toList()
                                .iterator(),
                        current,
                        host -> teach(host.mac()));
                context.pullWholeTable(this, true);
            }
        });
    }

    private void adoptOrphans(BooleanSupplier current) {
        List<Orphan> taken = List.copyOf(orphans);
        orphans.clear();
        context.chore(taken.iterator(), current, orphan -> adopt(orphan.route()));
    }

    /** A route of the VPN changed. */
    void macChanged(MacAddress mac) {
        adopt(mac);
        teachIfRemote(mac);
        if (!orphans.isEmpty()) {
            int begun = spell;
            adoptOrphans(() -> spell == begun);
        }
    }

    private void adopt(MacAddress mac) {
        context.routes().routesOf(mac).stream()
                .filter(route -> route.esi().equals(esi))
                .forEach(this::adopt);
    }

    private void adopt(HostRoute route) {
        HostRoute winner = context.routes().winner(route.mac());
        if (winner == null || winner.esi().equals(esi)) {
            ports.stream().filter(Port::isForwarding).findFirst().ifPresent(port -> learning.takeOver(port, route));
        }
    }

    private void teachIfRemote(MacAddress mac) {
        HostRoute winner = hosts.get(mac) == null ? context.routes().winner(mac) : null;
        if (winner != null && !winner.esi().equals(esi)) {
            teach(mac);
        }
    }

    private void teach(MacAddress mac) {
        if (taught.size() >= MAX_TAUGHT) {
            context.pullWholeTable(this, false);
        } else if (taught.add(mac.bits())) {
            send(Probes.teach(mac));
        }
    }

    private void send(byte[] frame) {
        ports.forEach(port -> context.plane().sendOnPort(port.name(), frame));
    }

    private void closeWindow() {
        otherWasActive = false;
        underWay.remove(this);
        context.pullWholeTable(this, false);
        taught.clear();
        taught.trim();
    }

    /** This PE is no longer active. */
    void end() {
        spell++;
        window.cancel();
        closeWindow();
    }
}
