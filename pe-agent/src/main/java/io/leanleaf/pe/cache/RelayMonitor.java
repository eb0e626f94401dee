package io.leanleaf.pe.cache;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sends a test frame through each relay and back, since a relay can stop forwarding while its BGP session lives. */
final class RelayMonitor {
    private static final int LOSSES_TO_FAIL = 4;
    private static final int ECHOES_TO_RECOVER = 3;

    private static final class Health {
        int unanswered;
        int answeredInARow;
        boolean failed;
    }

    private final VpnContext context;
    private final Supplier<@Nullable MacAddress> probeHost;
    private final Runnable changed;
    private final Timers.Timer timer;
    private final Map<IpAddress, Health> relays = new TreeMap<>();

    RelayMonitor(VpnContext context, Supplier<@Nullable MacAddress> probeHost, Runnable changed) {
        this.context = context;
        this.probeHost = probeHost;
        this.changed = changed;
        this.timer = context.timer(this::probe);
    }

    /** Watches these relays from now on, and returns those that are not known to have failed. */
    Set<IpAddress> watch(Set<IpAddress> offered) {
        relays.keySet().retainAll(offered);
        offered.forEach(relay -> relays.computeIfAbsent(relay, _ -> new Health()));
        if (interval().isZero()) {
            relays.replaceAll((_, _) -> new Health());
        }
        schedule();
        Set<IpAddress> working = new TreeSet<>(offered);
        working.removeAll(failed());
        return working;
    }

    Set<IpAddress> failed() {
        return relays.keySet().stream()
                .filter(relay -> requireNonNull(relays.get(relay)).failed)
                .collect(Collectors.toSet());
    }

    private void probe() {
        MacAddress host = probeHost.get();
        relays.forEach((relay, health) -> {
            if (host == null) {
                // Nothing to probe with, and no host that a broken relay could harm.
                health.unanswered = 0;
                return;
            }
            if (health.unanswered > 0) {
                health.answeredInARow = 0;
            }
            if (health.unanswered++ >= LOSSES_TO_FAIL && !health.failed) {
                health.failed = true;
                context.count(Metric.RELAY_FAILURES);
                context.alarm(
                        NodeEvent.Kind.RELAY,
                        relay,
                        null,
                        null,
                        "relay " + relay + " does not forward VXLAN; leaving it");
                changed.run();
            }
            context.plane().probeRelay(context.vni(), relay, host);
        });
        schedule();
    }

    void echo(IpAddress relay) {
        Health health = relays.get(relay);
        if (health == null) {
            return;
        }
        health.unanswered = 0;
        if (health.failed && ++health.answeredInARow >= ECHOES_TO_RECOVER) {
            health.failed = false;
            context.announce(NodeEvent.Kind.RELAY, "relay " + relay + " forwards again");
            changed.run();
        }
    }

    private void schedule() {
        if (!relays.isEmpty() && !interval().isZero()) {
            timer.startIfIdle(interval());
        }
    }

    private Duration interval() {
        return context.settings().relay().probeInterval();
    }
}
