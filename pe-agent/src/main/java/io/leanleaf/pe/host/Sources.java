package io.leanleaf.pe.host;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.evpn.Claims;
import io.leanleaf.speaker.evpn.Verdict;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Sources that are not hosts, because they wait for a reflector's word or are refused. */
public final class Sources {
    private static final int MAX_PER_PORT = 4096;

    /** A source is forgotten when it has been silent for this long. */
    private static final Duration PENDING_MEMORY = Duration.ofSeconds(10);

    private static final Duration REFUSED_MEMORY = Duration.ofSeconds(60);

    /** Keeps reflectors that disagree from flapping a source at the speed of the network. */
    private static final Duration SHORTEST_REFUSAL = Duration.ofSeconds(1);

    private record Key(int tag, MacAddress mac) {}

    /** One such source. */
    public static final class Stranger {
        private final Port port;
        private final MacAddress mac;
        private final long since;
        private long lastSeen;
        private @Nullable String refusal;

        /** Refused by this PE itself, for a fixed time, with no claim made. */
        private boolean banned;

        private Stranger(Port port, MacAddress mac, long now) {
            this.port = port;
            this.mac = mac;
            this.since = now;
            this.lastSeen = now;
        }

        public Port port() {
            return port;
        }

        public MacAddress mac() {
            return mac;
        }

        /** Null while it is pending. */
        public @Nullable String refusal() {
            return refusal;
        }
    }

    private final VpnContext context;
    private final BiConsumer<Port, MacAddress> admitted;
    private final Timers.Timer sweep;
    private final Map<Key, Stranger> strangers = new LinkedHashMap<>();
    private final Map<Port, Integer> perPort = new HashMap<>();

    Sources(VpnContext context, BiConsumer<Port, MacAddress> admitted) {
        this.context = context;
        this.admitted = admitted;
        this.sweep = context.timer(this::sweep);
    }

    boolean isStrict() {
        return context.vpn().admission() != VpnSettings.Admission.OPEN;
    }

    /** Notes another frame of a known stranger. Returns false if it is none. */
    boolean seenAgain(Port port, MacAddress mac) {
        Stranger stranger = strangers.get(keyOf(port, mac));
        if (stranger != null && !stranger.banned) {
            stranger.lastSeen = context.timers().now();
        }
        return stranger != null;
    }

    /** Asks the reflectors about a new source. Returns false if the port has too many such. */
    boolean claim(Port port, MacAddress mac) {
        Stranger stranger = add(port, mac);
        if (stranger == null) {
            return false;
        }
        List<Outbox> reflectors = context.agent().servingReflectors();
        reflectors.forEach(reflector -> offer(reflector, stranger));
        if (reflectors.isEmpty()) {
            context.alarm(
                    NodeEvent.Kind.REFUSED, "no reflector", mac, null, "new sources are held back: " + whyClosed());
        }
        return true;
    }

    /** Why no new source can be admitted at present, in a strict VPN with no reflector that serves it. */
    public String whyClosed() {
        return context.agent().speaker().peers().stream().anyMatch(Peer::isEstablished)
                ? "admission needs a Leanleaf reflector to confirm them, and this reflector cannot"
                : "admission needs a reflector to confirm them, and none is connected";
    }

    /** Blocks a source that was a host, and keeps asking about it. */
    void refuse(Port port, MacAddress mac, Verdict verdict) {
        if (seenAgain(port, mac) || claim(port, mac)) {
            deny(requireNonNull(strangers.get(keyOf(port, mac))), verdict.reason());
        }
    }

    void ban(Port port, MacAddress mac, String reason) {
        Stranger stranger = add(port, mac);
        if (stranger != null) {
            stranger.banned = true;
            stranger.refusal = reason;
            context.plane().denySource(port.name(), mac);
        }
    }

    /** Returns false if the verdict is about no stranger. */
    boolean judged(MacIpRoute claim, Verdict verdict) {
        Stranger stranger = strangers.get(new Key(claim.ethernetTag(), claim.mac()));
        if (stranger == null || stranger.banned) {
            return stranger != null;
        }
        if (verdict != Verdict.ADMITTED) {
            deny(stranger, verdict.reason());
        } else if (stranger.refusal == null || context.timers().elapsed(stranger.since, SHORTEST_REFUSAL)) {
            if (stranger.refusal == null) {
                context.agent()
                        .telemetry()
                        .time(Metric.ADMISSION_LATENCY, context.timers().since(stranger.since));
            }
            remove(stranger);
            admitted.accept(stranger.port, stranger.mac);
        }
        return true;
    }

    private void deny(Stranger stranger, String reason) {
        if (!reason.equals(stranger.refusal)) {
            stranger.refusal = reason;
            context.plane().denySource(stranger.port.name(), stranger.mac);
            String text = stranger.mac + " on port " + stranger.port.name() + " is refused: " + reason;
            context.alarm(NodeEvent.Kind.REFUSED, List.of(stranger.port.name(), reason), stranger.mac, null, text);
        }
    }

    public void reflectorUp() {
        for (Outbox reflector : context.agent().servingReflectors()) {
            strangers.values().stream()
                    .filter(stranger -> !stranger.banned)
                    .forEach(stranger -> offer(reflector, stranger));
        }
    }

    private void offer(Outbox reflector, Stranger stranger) {
        reflector.offer(claimOf(stranger), context.advertisements().privateAttributes(stranger.port.marks()));
    }

    /** Also acts on verdicts that raised no event: one that stood from an earlier claim, or came too soon. */
    private void sweep() {
        RouteTable table = context.agent().speaker().table();
        for (Stranger stranger : List.copyOf(strangers.values())) {
            Duration memory = stranger.refusal == null || stranger.banned ? PENDING_MEMORY : REFUSED_MEMORY;
            Verdict verdict = Verdict.on(claimOf(stranger), table);
            if (context.timers().elapsed(stranger.lastSeen, memory)
                    || !stranger.port.isForwarding()
                    || (!isStrict() && stranger.refusal == null)) {
                remove(stranger);
            } else if (verdict != null) {
                judged(claimOf(stranger), verdict);
            }
        }
        if (!strangers.isEmpty()) {
            sweep.start(SHORTEST_REFUSAL);
        }
    }

    private @Nullable Stranger add(Port port, MacAddress mac) {
        int limit = Math.min(MAX_PER_PORT, context.vpn().macsPerPort());
        if (perPort.getOrDefault(port, 0) >= limit) {
            context.limitHit(
                    "macs-per-port",
                    port.name(),
                    "port " + port.name() + " has " + limit
                            + " sources waiting or refused, the most that macs-per-port allows; more are ignored");
            return null;
        }
        Stranger stranger = new Stranger(port, mac, context.timers().now());
        if (strangers.putIfAbsent(keyOf(port, mac), stranger) != null) {
            return null;
        }
        perPort.merge(port, 1, Integer::sum);
        sweep.startIfIdle(SHORTEST_REFUSAL);
        return stranger;
    }

    private void remove(Stranger stranger) {
        strangers.remove(keyOf(stranger.port, stranger.mac));
        perPort.computeIfPresent(stranger.port, (_, count) -> count == 1 ? null : count - 1);
        if (stranger.refusal != null) {
            context.plane().allowSource(stranger.port.name(), stranger.mac);
        }
        context.agent().servingReflectors().forEach(reflector -> reflector.retract(claimOf(stranger)));
    }

    public void removeAll() {
        all().forEach(this::remove);
    }

    private MacIpRoute claimOf(Stranger stranger) {
        return context.advertisements().claim(stranger.port.number(), stranger.mac, null);
    }

    private static Key keyOf(Port port, MacAddress mac) {
        return new Key(Claims.tagOf(port.number()), mac);
    }

    public List<Stranger> all() {
        return List.copyOf(strangers.values());
    }
}
