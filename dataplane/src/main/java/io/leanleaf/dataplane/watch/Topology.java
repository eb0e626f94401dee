package io.leanleaf.dataplane.watch;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.reconcile.Reports;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The VPNs and ports that the daemon has been told of, by the indexes that notifications carry. */
final class Topology {
    record Port(Vni vni, String name, int index) {}

    private final Map<Vni, Reports.Vpn> vpns = new HashMap<>();
    private final Map<Integer, Port> ports = new HashMap<>();
    private final Map<Integer, Vni> tunnels = new HashMap<>();
    private final Consumer<KernelEvent> events;

    Topology(Consumer<KernelEvent> events) {
        this.events = events;
    }

    @Nullable
    Port port(int index) {
        return ports.get(index);
    }

    /** The VPN of a tunnel or of a probation device. */
    @Nullable
    Vni vpnOfTunnel(int index) {
        return index == 0 ? null : tunnels.get(index);
    }

    Set<Vni> vnis() {
        return vpns.keySet();
    }

    List<Port> portsOf(Vni vni) {
        return portsOf(vni, vpns.get(vni));
    }

    /**
     * Reports the difference.
     *
     * @param newVpn told of each VPN that was not known
     * @param newPort told of each port that joined a VPN that was
     */
    void update(Map<Vni, Optional<Reports.Vpn>> news, Consumer<Vni> newVpn, Consumer<Port> newPort) {
        // All that leave come first, since a port may be changing its VPN.
        news.forEach((vni, now) -> leave(vni, now.orElse(null)));
        news.forEach((vni, now) -> now.ifPresent(vpn -> {
            Reports.Vpn before = vpns.put(vni, vpn);
            tunnels.put(vpn.tunnel(), vni);
            tunnels.put(vpn.probation(), vni);
            if (before == null || !Objects.equals(before.problem(), vpn.problem())) {
                events.accept(new KernelEvent.VpnState(vni, vpn.problem()));
            }
            for (Port port : portsOf(vni, vpn)) {
                if (!port.equals(ports.put(port.index(), port))) {
                    events.accept(new KernelEvent.PortJoined(vni, port.name(), port.index()));
                    if (before != null) {
                        newPort.accept(port);
                    }
                }
            }
            if (before == null) {
                newVpn.accept(vni);
            }
        }));
    }

    private void leave(Vni vni, Reports.@Nullable Vpn now) {
        Reports.Vpn before = vpns.get(vni);
        if (before == null) {
            return;
        }
        tunnels.remove(before.tunnel());
        tunnels.remove(before.probation());
        if (now == null || now.generation() != before.generation()) {
            portsOf(vni, vpns.remove(vni)).forEach(port -> ports.remove(port.index(), port));
            return;
        }
        for (Port port : portsOf(vni, before)) {
            if (now.ports().getOrDefault(port.name(), 0) != port.index()) {
                ports.remove(port.index(), port);
                events.accept(new KernelEvent.PortLeft(vni, port.name()));
            }
        }
    }

    private static List<Port> portsOf(Vni vni, Reports.@Nullable Vpn vpn) {
        return vpn == null
                ? List.of()
                : vpn.ports().entrySet().stream()
                        .map(port -> new Port(vni, port.getKey(), port.getValue()))
                        .toList();
    }
}
