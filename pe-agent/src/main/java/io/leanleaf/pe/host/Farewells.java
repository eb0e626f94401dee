package io.leanleaf.pe.host;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.pe.frame.Probes;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The addresses of hosts that have just left. If a host's old port goes before it shows up elsewhere, there is no route
 * left for its new PE to take them from. So we watch for the MAC and probe it there, and that PE learns from the answers.
 */
final class Farewells {
    private static final int MAX_HOSTS = 1024;
    private static final Duration MEMORY = Duration.ofSeconds(30);

    /** The second covers a relay that did not have the MAC's new place yet. */
    private static final List<Duration> PROBE_TIMES = List.of(Duration.ZERO, Duration.ofMillis(300));

    private record Farewell(List<Binding> bindings, Timers.Timer expiry) {}

    private final VpnContext context;
    private final Map<MacAddress, Farewell> departed = new HashMap<>();

    Farewells(VpnContext context) {
        this.context = context;
    }

    void remember(Host host) {
        List<Binding> bindings = host.addresses.stream()
                .filter(Address::isOwner)
                .map(address -> new Binding(address.ip, host.mac, address.router))
                .toList();
        if (!bindings.isEmpty() && departed.size() < MAX_HOSTS && !departed.containsKey(host.mac)) {
            Timers.Timer expiry = context.timer(() -> take(host.mac));
            expiry.start(MEMORY);
            departed.put(host.mac, new Farewell(bindings, expiry));
            context.pull(host.mac);
        }
    }

    /** Forgets the MAC, and returns what it had. */
    List<Binding> take(MacAddress mac) {
        Farewell farewell = departed.remove(mac);
        if (farewell == null) {
            return List.of();
        }
        farewell.expiry().cancel();
        context.unpull(mac);
        return farewell.bindings();
    }

    void macChanged(MacAddress mac) {
        if (!departed.containsKey(mac) || context.routes().winner(mac) == null) {
            return;
        }
        for (Binding binding : take(mac)) {
            if (context.routes().owner(binding.ip()) == null) {
                PROBE_TIMES.forEach(delay -> context.after(
                        delay, () -> context.plane().sendInTunnel(context.vni(), Probes.ask(mac, binding.ip()))));
            }
        }
    }
}
