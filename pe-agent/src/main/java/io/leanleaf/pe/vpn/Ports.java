package io.leanleaf.pe.vpn;

import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.speaker.evpn.Segment;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The access ports of one VPN, and the gate that each has. Gates go by name, so one is in place before its port is. */
public final class Ports {
    /** Told when a port starts or stops {@link Port#isForwarding}. */
    public interface Listener {
        void portChanged(Port port);
    }

    private final VpnContext context;
    private final Map<String, Port> joined = new LinkedHashMap<>();
    private final Map<String, VpnSettings.Port> configured = new HashMap<>();

    /** Ports with a customer are blocked unless they are listed here. */
    private final Set<String> unblocked = new HashSet<>();

    private final Set<String> full = new HashSet<>();
    private Listener listener = _ -> {};
    private boolean drained;

    public Ports(VpnContext context) {
        this.context = context;
    }

    public void setListener(Listener listener) {
        this.listener = listener;
    }

    /** Lets go of the ports that the settings no longer have. Done for all VPNs first, as a port may change VPN. */
    public void releaseUnlisted(List<VpnSettings.Port> listed) {
        Set<String> names = listed.stream().map(VpnSettings.Port::name).collect(Collectors.toSet());
        for (String name : List.copyOf(configured.keySet())) {
            if (!names.contains(name)) {
                left(name);
                configured.remove(name);
                unblocked.remove(name);
                context.plane().releasePort(name);
                context.plane().setGate(name, null);
            }
        }
    }

    /** States the VPN's devices and its configured ports to the kernel, each behind its gate. */
    public void configure() {
        for (VpnSettings.Port port : context.vpn().ports()) {
            VpnSettings.Port before = configured.put(port.name(), port);
            if (before != null && before.customer() != port.customer()) {
                unblocked.remove(port.name());
            }
            refresh(port.name());
        }
        putVpn();
        configured.keySet().forEach(name -> context.plane().joinPort(context.vni(), name));
    }

    private void putVpn() {
        Gate admission = switch (context.vpn().admission()) {
            case OPEN -> Gate.OPEN;
            case RELAY_FIRST -> Gate.RELAY_FIRST;
            case HOLD -> Gate.HOLD;
        };
        context.plane()
                .putVpn(
                        context.vni(),
                        drained ? Gate.BLOCKED : admission,
                        context.settings().hosts().ageingTime());
    }

    public void joined(String name, int number) {
        Port known = joined.get(name);
        if (known == null || known.number() != number) {
            left(name);
            joined.put(name, new Port(name, number));
            refresh(name);
        }
    }

    public void left(String name) {
        Port port = joined.remove(name);
        if (port != null) {
            setForwarding(port, false);
            setFull(name, false);
        }
    }

    public void carrierChanged(String name) {
        if (joined.containsKey(name)) {
            refresh(name);
        }
    }

    /** For a port that has a customer. */
    public void setUnblocked(String name, boolean value) {
        if ((value ? unblocked.add(name) : unblocked.remove(name)) && configured.containsKey(name)) {
            refresh(name);
        }
    }

    /** A full port passes only the hosts that it has. */
    public void setFull(String name, boolean value) {
        if (value ? full.add(name) : full.remove(name)) {
            context.plane().setGate(name, gateOf(name));
        }
    }

    /** Blocks every port, or ends that. Before the first {@link #configure} it is only noted. */
    public void setDrained(boolean value, boolean stateNow) {
        if (drained != value) {
            drained = value;
            if (stateNow) {
                putVpn();
                List.copyOf(joined.keySet()).forEach(this::refresh);
            }
        }
    }

    private void refresh(String name) {
        Gate gate = gateOf(name);
        context.plane().setGate(name, gate);
        Port port = joined.get(name);
        if (port == null) {
            return;
        }
        VpnSettings.Port settings = configured.get(name);
        Esi esi = settings == null || settings.customer() == 0
                ? Esi.ZERO
                : Segment.esiOf(context.settings().asn(), settings.customer());
        if (!esi.equals(port.esi)) {
            setForwarding(port, false);
        }
        port.settings = settings;
        port.esi = esi;
        setForwarding(port, !drained && gate != Gate.BLOCKED && hasCarrier(name));
    }

    private @Nullable Gate gateOf(String name) {
        VpnSettings.Port settings = configured.get(name);
        if (settings != null && settings.customer() != 0 && !unblocked.contains(name)) {
            return Gate.BLOCKED;
        }
        return full.contains(name) && !drained ? Gate.HOLD : null;
    }

    private void setForwarding(Port port, boolean forwarding) {
        if (port.forwarding != forwarding) {
            port.forwarding = forwarding;
            listener.portChanged(port);
        }
    }

    /** Whether the port is on the bridge, with carrier. */
    public boolean hasCarrier(String name) {
        return joined.containsKey(name) && context.agent().linksUp().contains(name);
    }

    public @Nullable Port get(String name) {
        return joined.get(name);
    }
}
