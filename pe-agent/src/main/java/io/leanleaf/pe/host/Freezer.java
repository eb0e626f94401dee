package io.leanleaf.pe.host;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.time.Timers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Counts the moves of MACs or IPs, and freezes one that moves too often (RFC 7432 §15.1, RFC 9161 §3.7). */
public final class Freezer<K> {
    /** Beyond this many moving or frozen keys, the oldest is forgotten. */
    private static final int MAX_KEYS = 16_384;

    /** The last claim that was held back. */
    public record Frozen<K>(K key, MacAddress mac, Port port, Timers.Timer timer) {}

    private final VpnContext context;
    private final String kind;
    private final Consumer<Frozen<K>> thawed;
    private final LinkedHashMap<K, Deque<Long>> moves = new LinkedHashMap<>();
    private final LinkedHashMap<K, Frozen<K>> frozen = new LinkedHashMap<>();

    Freezer(VpnContext context, String kind, Consumer<Frozen<K>> thawed) {
        this.context = context;
        this.kind = kind;
        this.thawed = thawed;
    }

    /** Counts a move away from here. Only an arrival freezes, so that one PE alone raises the alarm. */
    void departed(K key) {
        count(key);
    }

    /** Counts a move to here. Returns false if it is one too many, and the key is now frozen. */
    boolean allowsArrival(K key, MacAddress mac, Port port, Object from) {
        Settings.Hosts limits = context.settings().hosts();
        IpAddress ip = key instanceof IpAddress address ? address : null;
        if (count(key) < limits.duplicateMoves()) {
            context.count(Metric.MOVES, kind);
            context.publish(NodeEvent.Kind.MOVE, mac, ip, () -> "from " + from + " to port " + port.name());
            return true;
        }
        if (frozen.size() >= MAX_KEYS) {
            thaw(frozen.firstEntry().getKey());
        }
        Timers.Timer timer = context.timer(() -> thaw(key));
        timer.start(limits.freezeTime());
        frozen.put(key, new Frozen<>(key, mac, port, timer));
        context.alarm(
                NodeEvent.Kind.FROZEN,
                List.of(key, context.timers().now()),
                mac,
                ip,
                "%s is a duplicate: it moved %d times within %d s, last from %s to port %s, and is frozen for %d s"
                        .formatted(
                                key,
                                limits.duplicateMoves(),
                                limits.duplicateWindow().toSeconds(),
                                from,
                                port.name(),
                                limits.freezeTime().toSeconds()));
        return false;
    }

    private int count(K key) {
        Settings.Hosts limits = context.settings().hosts();
        Deque<Long> times = Objects.requireNonNullElseGet(moves.remove(key), () -> new ArrayDeque<>(4));
        times.add(context.timers().now());
        while (!times.isEmpty()
                && (times.size() > limits.duplicateMoves()
                        || context.timers().elapsed(times.getFirst(), limits.duplicateWindow()))) {
            times.removeFirst();
        }
        moves.put(key, times);
        if (moves.size() > MAX_KEYS) {
            moves.pollFirstEntry();
        }
        return times.size();
    }

    public boolean isFrozen(K key) {
        return frozen.containsKey(key);
    }

    public List<Frozen<K>> frozen() {
        return List.copyOf(frozen.values());
    }

    public void thaw(K key) {
        Frozen<K> entry = frozen.remove(key);
        if (entry != null) {
            entry.timer().cancel();
            moves.remove(key);
            context.announce(NodeEvent.Kind.FROZEN, key + " is thawed");
            thawed.accept(entry);
        }
    }
}
