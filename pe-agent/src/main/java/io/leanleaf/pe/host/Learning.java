package io.leanleaf.pe.host;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.pe.frame.NeighborMessage;
import io.leanleaf.pe.frame.NeighborParser;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.pe.vpn.Ports;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.evpn.Claims;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Verdict;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes in all that says a host is on a port, or has left it, and lets through what admission allows. */
public final class Learning implements Ports.Listener {
    private final VpnContext context;
    private final Ports ports;
    private final HostTable hosts;
    private final Sources sources;
    private final Mobility mobility;
    private final BiConsumer<String, MacAddress> wanted;

    /** The port of each static entry. They stay in the bridge while a port is down, and raise no event when it is back. */
    private final Map<MacAddress, String> staticEntries = new HashMap<>();

    /** Null once the bridge's first list of MACs has come. */
    private @Nullable Inherited inherited;

    /** {@code wanted} is told of each remote MAC that a host on a port resolves an address to. */
    public Learning(
            VpnContext context,
            Ports ports,
            HostTable hosts,
            Inherited inherited,
            BiConsumer<String, MacAddress> wanted) {
        this.context = context;
        this.ports = ports;
        this.hosts = hosts;
        this.inherited = inherited;
        this.wanted = wanted;
        this.sources = new Sources(context, (port, mac) -> place(port, mac));
        this.mobility = new Mobility(context, hosts, sources);
    }

    public void learnt(String portName, MacAddress mac, boolean isStatic) {
        if (inherited == null) {
            learnt(portName, mac, isStatic, true, false);
        }
    }

    private void learnt(String portName, MacAddress mac, boolean isStatic, boolean fresh, boolean admitted) {
        Port port = ports.get(portName);
        if (port == null || !mac.isHost()) {
            return;
        }
        Host host = hosts.get(mac);
        if (isStatic && (host == null || !host.sticky)) {
            staticEntries.put(mac, portName);
        }
        if (host != null && host.port() == port) {
            confirm(host, isStatic);
        } else if (!port.isForwarding() || sources.seenAgain(port, mac)) {
            forget(port, mac, isStatic, host);
        } else if (sources.isStrict() && !isStatic && !admitted) {
            // It slipped in before the port had its gate.
            forget(port, mac, false, host);
            unknownSource(portName, mac);
        } else if (mobility.arrived(port, mac, isStatic, fresh) != null && !admitted) {
            reportNew(port, mac);
        }
    }

    private void confirm(Host host, boolean isStatic) {
        host.inBridge = true;
        if (host.sticky != isStatic) {
            host.sticky = isStatic;
            staticEntries.compute(host.mac, (_, port) -> isStatic ? port : null);
            new HostRoutes(context).advertise(host);
        }
    }

    private void forget(Port port, MacAddress mac, boolean isStatic, @Nullable Host elsewhere) {
        if (elsewhere != null) {
            context.plane().learn(elsewhere.port().name(), mac, elsewhere.sticky);
        } else if (!isStatic) {
            context.plane().forget(port.name(), mac);
        }
    }

    public void gone(String portName, MacAddress mac) {
        staticEntries.remove(mac, portName);
        Host host = hosts.get(mac);
        if (host == null || !host.port().name().equals(portName)) {
            return;
        }
        if (!host.sticky
                && sources.isStrict()
                && context.agent().servingReflectors().isEmpty()) {
            // Nobody could admit it again.
            context.plane().learn(portName, mac, false);
        } else if (host.sticky || host.addresses.isEmpty()) {
            hosts.depart(host);
        } else {
            host.inBridge = false;
            host.addresses.forEach(hosts.addresses().prober()::doubt);
        }
    }

    /** The bridge's whole list: at the start, or after events were lost. */
    public void listed(List<KernelEvent.MacLearnt> macs) {
        Inherited earlier = Objects.requireNonNullElse(inherited, Inherited.NOTHING);
        boolean first = inherited != null;
        inherited = null;
        Map<String, Set<MacAddress>> admitted = new HashMap<>();
        earlier.hosts().forEach((port, ofPort) -> admitted.put(port, new HashSet<>(ofPort)));
        Set<MacAddress> present = macs.stream().map(KernelEvent.MacLearnt::mac).collect(Collectors.toSet());
        staticEntries.keySet().retainAll(present);
        hosts.all()
                .filter(host -> !present.contains(host.mac))
                .toList()
                .forEach(host -> gone(host.port().name(), host.mac));
        for (KernelEvent.MacLearnt entry : macs) {
            boolean known = admitted.getOrDefault(entry.port(), Set.of()).contains(entry.mac());
            learnt(entry.port(), entry.mac(), entry.isStatic(), !first, known);
        }
        for (Binding binding : earlier.bindings().getOrDefault(context.vni(), List.of())) {
            Host host = hosts.get(binding.mac());
            if (host != null) {
                hosts.addresses().inherit(host, binding.ip(), binding.router());
            }
        }
    }

    public boolean hasListed() {
        return inherited == null;
    }

    /** A gate stopped or diverted a frame. */
    public void unknownSource(String portName, MacAddress mac) {
        Port port = ports.get(portName);
        if (port == null || !port.isForwarding() || !mac.isHost() || isOn(port, mac) || sources.seenAgain(port, mac)) {
            return;
        }
        if (hosts.hasRoom(port)
                && sources.isStrict()
                && !mobility.freezer().isFrozen(mac)
                && sources.claim(port, mac)) {
            reportNew(port, mac);
        }
    }

    /** A reflector's verdict came, or with null went. */
    public void judged(MacIpRoute claim, @Nullable Verdict verdict) {
        IpAddress ip = claim.ip();
        if (ip == null && (verdict == null || sources.judged(claim, verdict))) {
            return;
        }
        Host host = hosts.get(claim.mac());
        if (host == null || Claims.tagOf(host.port().number()) != claim.ethernetTag()) {
            return;
        }
        if (ip != null) {
            hosts.addresses().judged(host, ip, verdict == null ? null : verdict.reason());
        } else if (verdict != null && verdict != Verdict.ADMITTED) {
            mobility.evict(host);
            sources.refuse(host.port(), host.mac, verdict);
        }
    }

    public void snooped(String portName, ByteBuffer frame) {
        Port port = ports.get(portName);
        if (!(NeighborParser.parse(frame) instanceof NeighborMessage.Valid message)) {
            context.agent().telemetry().count(Metric.IGNORED_FRAMES, "malformed");
            return;
        }
        if (port == null || !port.isForwarding() || inherited != null) {
            return;
        }
        Host host = hosts.get(message.source());
        // A request that the kernel answers never reaches the bridge, which so learns nothing from it.
        if (host == null && !sources.isStrict() && !sources.seenAgain(port, message.source())) {
            host = place(port, message.source());
            if (host != null) {
                reportNew(port, host.mac);
            }
        } else if (host != null && !host.inBridge && host.port() == port) {
            host.inBridge = true;
            context.plane().learn(portName, host.mac, false);
        }
        if (host != null && message.owned() != null && (host.port() == port || !host.sticky)) {
            hosts.addresses().heard(host, message.owned(), message);
        }
        HostRoute owner = message.wanted() == null ? null : context.routes().owner(message.wanted());
        if (owner != null) {
            wanted.accept(portName, owner.mac());
        }
    }

    /** Makes a host of a source that the bridge has not seen. */
    private @Nullable Host place(Port port, MacAddress mac) {
        if (!port.isForwarding() || isOn(port, mac)) {
            return null;
        }
        boolean isStatic = port.name().equals(staticEntries.get(mac));
        Host host = mobility.arrived(port, mac, isStatic, true);
        if (host != null && !isStatic) {
            context.plane().learn(port.name(), mac, false);
        }
        return host;
    }

    /** Takes over a MAC that the customer's other PE advertised. */
    public void takeOver(Port port, HostRoute route) {
        Host host = hosts.get(route.mac());
        if (host == null && port.isForwarding() && hosts.hasRoom(port)) {
            host = hosts.add(port, route.mac(), route.sequence(), false);
            context.plane().learn(port.name(), route.mac(), false);
        }
        if (host != null && host.port() == port && route.ip() != null) {
            hosts.addresses().inherit(host, route.ip(), route.router());
        }
    }

    @Override
    public void portChanged(Port port) {
        if (!port.isForwarding()) {
            hosts.close(port);
        } else if (inherited == null) {
            List<MacAddress> waiting = staticEntries.entrySet().stream()
                    .filter(entry -> entry.getValue().equals(port.name()))
                    .map(Map.Entry::getKey)
                    .toList();
            context.chore(waiting.iterator(), port::isForwarding, mac -> {
                if (port.name().equals(staticEntries.get(mac))) {
                    learnt(port.name(), mac, true);
                }
            });
        }
    }

    /** The kernel drops a port's static entries when it leaves the bridge. */
    public void portLeft(String portName) {
        staticEntries.values().removeIf(portName::equals);
    }

    private boolean isOn(Port port, MacAddress mac) {
        Host host = hosts.get(mac);
        return host != null && host.port() == port;
    }

    private void reportNew(Port port, MacAddress mac) {
        context.count(Metric.NEW_SOURCES);
        context.publish(NodeEvent.Kind.NEW_SOURCE, mac, null, () -> "on port " + port.name());
    }

    public Sources sources() {
        return sources;
    }

    public Mobility mobility() {
        return mobility;
    }
}
