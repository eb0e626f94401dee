package io.leanleaf.pe.host;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.frame.Probes;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Asks hosts whether they still have their addresses: routinely when they are quiet, and at once when in doubt. */
final class Prober {
    private static final int ATTEMPTS = 3;
    private static final Duration URGENT_GAP = Duration.ofMillis(250);
    private static final Duration ROUTINE_GAP = Duration.ofSeconds(1);
    private static final Duration CONFLICT_RECHECK = Duration.ofSeconds(5);
    private static final Duration BRIDGE_AGEING = Duration.ofMinutes(5);
    private static final Duration SECOND = Duration.ofSeconds(1);

    /** Lets a host that is giving up an address finish doing so. */
    private static final Duration FIRST_DELAY = Duration.ofMillis(100);

    private final VpnContext context;
    private final Consumer<Address> silent;
    private final Random jitter;
    private long secondStart;
    private int startedThisSecond;

    Prober(VpnContext context, Consumer<Address> silent) {
        this.context = context;
        this.silent = silent;
        this.jitter = new Random(context.advertisements().rd().bits());
        this.secondStart = context.timers().now();
    }

    void heard(Address address) {

        address.unanswered = 0;
        // Up to half the ageing time, so that the bridge never forgets a living host; spread, so that probes come in no
        // burst.
        Duration quiet = Objects.requireNonNullElse(context.settings().hosts().ageingTime(), BRIDGE_AGEING)
                .dividedBy(2);
        Duration delay = Duration.ofNanos(quiet.toNanos() - jitter.nextLong(quiet.toNanos() / 4 + 1));
        timerOf(address).start(address.rival != null ? Collections.min(List.of(delay, CONFLICT_RECHECK)) : delay);
    }

    /** Probes soon, unless that is under way. */
    void doubt(Address address) {
        if (address.unanswered == 0) {
            timerOf(address).start(FIRST_DELAY);
        }
    }

    void stop(Address address) {
        timerOf(address).cancel();
    }

    /** Asks for a host that is no longer ours. Any answer makes it ours again. */
    void lookFor(Port port, MacAddress mac, Collection<IpAddress> ips, BooleanSupplier wanted) {
        for (int attempt = 0; attempt < ATTEMPTS && !ips.isEmpty(); attempt++) {
            context.after(FIRST_DELAY.plus(URGENT_GAP.multipliedBy(attempt)), () -> {
                if (port.isForwarding() && wanted.getAsBoolean()) {
                    ips.forEach(ip -> context.plane().sendOnPort(port.name(), Probes.ask(mac, ip)));
                }
            });
        }
    }

    private void due(Address address) {
        Host host = address.host;
        if (!host.isPresent()) {
            return;
        }
        if (address.unanswered >= ATTEMPTS) {
            silent.accept(address);
        } else if (!hasBudget()) {
            timerOf(address).start(SECOND.plusNanos(jitter.nextLong(SECOND.toNanos() * 4)));
        } else {
            address.unanswered++;
            context.plane().sendOnPort(host.port().name(), Probes.ask(host.mac, address.ip));
            timerOf(address).start(address.rival != null || !host.inBridge ? URGENT_GAP : ROUTINE_GAP);
        }
    }

    /** Answers beyond a port's rate are not looked at, and their hosts would be taken for dead. */
    private boolean hasBudget() {
        if (context.timers().elapsed(secondStart, SECOND)) {
            secondStart = context.timers().now();
            startedThisSecond = 0;
        }
        return startedThisSecond++ <= context.settings().hosts().neighborRate() / 2;
    }

    private Timers.Timer timerOf(Address address) {
        if (address.timer == null) {
            address.timer = context.timer(() -> due(address));
        }
        return address.timer;
    }
}
