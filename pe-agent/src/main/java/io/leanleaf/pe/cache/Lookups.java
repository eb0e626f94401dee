package io.leanleaf.pe.cache;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.node.Metric;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The misses that wait for a route. BGP has no "not found", so a pull for a made-up MAC can only time out. Each port has
 * a few places for such pulls: real destinations free theirs within a round trip, and a scan holds only its own port's.
 */
final class Lookups {
    static final Duration TIMEOUT = Duration.ofSeconds(2);

    private static final int OPEN_PER_PORT = 256;
    private static final int QUEUED_PER_PORT = 4096;

    private record Lookup(String port, long missedAt, long startedAt) {}

    private static final class PortShare {
        int open;

        /** Each MAC's time of miss. */
        final LinkedHashMap<MacAddress, Long> queued = new LinkedHashMap<>();
    }

    private final VpnContext context;
    private final Consumer<MacAddress> started;
    private final Consumer<MacAddress> abandoned;
    private final Timers.Timer expiry;
    private final LinkedHashMap<MacAddress, Lookup> open = new LinkedHashMap<>();
    private final Map<String, PortShare> shares = new HashMap<>();
    private boolean starting;

    Lookups(VpnContext context, Consumer<MacAddress> started, Consumer<MacAddress> abandoned) {
        this.context = context;
        this.started = started;
        this.abandoned = abandoned;
        this.expiry = context.timer(this::expire);
    }

    boolean isOpen(MacAddress mac) {
        return open.containsKey(mac);
    }

    void add(String port, MacAddress mac) {
        PortShare share = shares.computeIfAbsent(port, _ -> new PortShare());
        share.queued.putLast(mac, context.timers().now());
        if (share.queued.size() > QUEUED_PER_PORT) {
            share.queued.pollFirstEntry();
            context.count(Metric.PULLS, "skipped");
        }
        startQueued(port, share);
    }

    /** Ends the MAC's lookup because its route has come. */
    void answered(MacAddress mac) {
        Lookup lookup = requireNonNull(open.remove(mac));
        context.count(Metric.PULLS, "answered");
        context.agent().telemetry().time(Metric.PULL_LATENCY, context.timers().since(lookup.missedAt()));
        free(lookup);
    }

    private void expire() {
        while (!open.isEmpty()
                && context.timers().elapsed(open.firstEntry().getValue().startedAt(), TIMEOUT)) {
            Map.Entry<MacAddress, Lookup> oldest = open.pollFirstEntry();
            context.count(Metric.PULLS, "unanswered");
            abandoned.accept(oldest.getKey());
            free(oldest.getValue());
        }
        if (!open.isEmpty()) {
            expiry.start(TIMEOUT.dividedBy(8));
        }
    }

    private void free(Lookup lookup) {
        PortShare share = requireNonNull(shares.get(lookup.port()));
        share.open--;
        startQueued(lookup.port(), share);
    }

    /** The newest first: a flow that goes on is reported again, and so gets ahead of what a scan left behind. */
    private void startQueued(String port, PortShare share) {
        if (starting) {
            return;
        }
        starting = true;
        while (share.open < OPEN_PER_PORT && !share.queued.isEmpty()) {
            Map.Entry<MacAddress, Long> miss = share.queued.pollLastEntry();
            if (context.timers().elapsed(miss.getValue(), TIMEOUT)) {
                context.count(Metric.PULLS, "skipped");
            } else if (open.putIfAbsent(
                            miss.getKey(),
                            new Lookup(port, miss.getValue(), context.timers().now()))
                    == null) {
                share.open++;
                expiry.startIfIdle(TIMEOUT);
                started.accept(miss.getKey());
            }
        }
        starting = false;
        if (share.open == 0) {
            shares.remove(port);
        }
    }

    void clear() {
        open.keySet().forEach(abandoned);
        open.clear();
        shares.clear();
    }
}
