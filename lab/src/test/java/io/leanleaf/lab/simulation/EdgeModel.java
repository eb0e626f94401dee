package io.leanleaf.lab.simulation;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.Uplink;
import io.leanleaf.lab.traffic.Frame;
import io.leanleaf.speaker.evpn.Destination;
import io.leanleaf.speaker.sim.ManualTime;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A learning bridge with the ports {@link #PORTS}, which reports as the kernel does. */
final class EdgeModel extends PlaneModel implements EdgePlane {
    static final List<String> PORTS = List.of("p0", "p1");

    /** Takes a frame that the agent sent, out of a port or with null into the tunnel. */
    interface Outlet {
        void sent(String port, byte[] frame);
    }

    final Map<MacAddress, String> learnt = new HashMap<>();
    final Map<MacAddress, Long> lastUsed = new HashMap<>();
    Uplink uplink;

    private final ManualTime time;
    private final Outlet outlet;
    private final Map<String, Gate> gates = new HashMap<>();
    private final Set<String> withoutCarrier = new HashSet<>();
    private Gate commonGate;

    EdgeModel(ManualTime time, Outlet outlet) {
        this.time = time;
        this.outlet = outlet;
    }

    boolean forwards(String port) {
        return hasCarrier(port) && gates.getOrDefault(port, commonGate) != Gate.BLOCKED;
    }

    boolean hasCarrier(String port) {
        return !withoutCarrier.contains(port);
    }

    void setCarrier(String port, boolean up) {
        if (up ? withoutCarrier.remove(port) : withoutCarrier.add(port)) {
            events.add(new KernelEvent.Carrier(port, up));
            List.copyOf(learnt.keySet()).forEach(mac -> forget(port, mac));
        }
    }

    /** A host's frame arrives on a port. */
    void receive(String port, byte[] frame) {
        if (!forwards(port)) {
            return;
        }
        Frame parsed = new Frame(frame);
        learn(port, parsed.source(), false);
        if (parsed.isRequest() || parsed.isClaim()) {
            events.add(new KernelEvent.NeighborFrame(World.VNI, port, ByteBuffer.wrap(frame)));
        }
    }

    /** A host sends to a MAC. */
    void sendTo(String port, MacAddress mac) {
        if (entries.containsKey(mac)) {
            lastUsed.put(mac, time.nanos());
        } else if (!learnt.containsKey(mac)) {
            events.add(new KernelEvent.Miss(World.VNI, port, mac));
        }
    }

    @Override
    void put(MacAddress mac, Destination destination) {
        super.put(mac, destination);
        lastUsed.putIfAbsent(mac, time.nanos());
        if (learnt.containsKey(mac)) {
            forget(learnt.get(mac), mac);
        }
    }

    @Override
    public void removeMac(Vni vni, MacAddress mac) {
        super.removeMac(vni, mac);
        lastUsed.remove(mac);
    }

    @Override
    public void putVpn(Vni vni, Gate gate, Duration ageing) {
        if (commonGate == null) {
            events.add(new KernelEvent.VpnState(vni, null));
            for (String port : PORTS) {
                events.add(new KernelEvent.Carrier(port, true));
                events.add(new KernelEvent.PortJoined(vni, port, 1 + PORTS.indexOf(port)));
            }
            events.add(new KernelEvent.LocalMacs(vni, List.of()));
        }
        commonGate = gate;
    }

    @Override
    public void setGate(String port, Gate gate) {
        gates.compute(port, (_, _) -> gate);
    }

    @Override
    public void learn(String port, MacAddress mac, boolean sticky) {
        if (hasCarrier(port) && !port.equals(learnt.put(mac, port))) {
            events.add(new KernelEvent.MacLearnt(World.VNI, port, mac, sticky));
        }
    }

    @Override
    public void forget(String port, MacAddress mac) {
        if (learnt.remove(mac, port)) {
            events.add(new KernelEvent.MacGone(World.VNI, port, mac));
        }
    }

    @Override
    public void pollUsage(Vni vni) {
        events.add(new KernelEvent.Usage(
                vni,
                lastUsed.keySet().stream()
                        .collect(Collectors.toMap(
                                mac -> mac, mac -> Duration.ofNanos(time.nanos() - lastUsed.get(mac))))));
    }

    @Override
    public void setUplink(Vni vni, Uplink newUplink) {
        uplink = newUplink;
    }

    @Override
    public void sendOnPort(String port, byte[] frame) {
        outlet.sent(port, frame);
    }

    @Override
    public void sendInTunnel(Vni vni, byte[] frame) {
        outlet.sent(null, frame);
    }

    // Admission, the relay probe and restarts are left to the tests on the real kernel.

    @Override
    public void probeRelay(Vni vni, IpAddress relay, MacAddress host) {}

    @Override
    public void reportMisses(Vni vni, boolean report) {}

    @Override
    public void setProbationRelay(Vni vni, IpAddress relay) {}

    @Override
    public void joinPort(Vni vni, String port) {}

    @Override
    public void releasePort(String port) {}

    @Override
    public void putHost(String port, MacAddress mac) {}

    @Override
    public void removeHost(String port, MacAddress mac) {}

    @Override
    public void denySource(String port, MacAddress mac) {}

    @Override
    public void allowSource(String port, MacAddress mac) {}

    @Override
    public void setNotes(Set<String> notes) {}
}
