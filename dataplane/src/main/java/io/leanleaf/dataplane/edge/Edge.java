package io.leanleaf.dataplane.edge;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.Uplink;
import io.leanleaf.dataplane.nft.Family;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.reconcile.DeviceNames;
import io.leanleaf.dataplane.reconcile.Dirty;
import io.leanleaf.dataplane.reconcile.Reconciler;
import io.leanleaf.dataplane.reconcile.Reports;
import io.leanleaf.dataplane.rules.BridgeRules;
import io.leanleaf.dataplane.rules.PortRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the kernel forward what a PE states. */
public final class Edge extends Reconciler implements EdgePlane {
    private record Settings(Gate gate, @Nullable Duration ageing) {}

    private final Map<Vni, Settings> settings = new ConcurrentHashMap<>();
    private final Map<Vni, Uplink> uplinks = new ConcurrentHashMap<>();
    private final Map<Vni, List<IpAddress>> probationRelays = new ConcurrentHashMap<>();
    private final Set<Vni> watched = ConcurrentHashMap.newKeySet();
    private final Dirty<Vni> usagePolls = new Dirty<>();
    private final AtomicReference<@Nullable Set<String>> newNotes = new AtomicReference<>();
    private final Transmitter transmitter;
    private final AccessPorts ports;
    private final DefaultEntries defaults;
    private final VpnWriter vpns;
    private final PortMacs hosts;
    private final PortMacs denied;
    private final LocalEntries localEntries;

    public Edge(Connection kernel, KernelOptions options, Transmitter transmitter) {
        super(
                kernel,
                options,
                List.of(PortRules.table(options), BridgeRules.table(options)),
                PortRules.REQUESTS,
                BridgeRules.CACHED);
        this.transmitter = transmitter;
        ports = new AccessPorts(kernel, sets, ledger);
        defaults = new DefaultEntries(kernel.route, sets, groups, ledger, options.vtep());
        vpns = new VpnWriter(kernel.links, devices, sets, macs, defaults, ports, ledger, dirtyVpns::postpone);
        hosts = new PortMacs(
                List.of(PortRules.HOSTS, BridgeRules.HOSTS), List.of(BridgeRules.FRESH), kernel.nftables, ledger);
        denied = new PortMacs(List.of(PortRules.DENIED), List.of(), kernel.nftables, ledger);
        localEntries = new LocalEntries(kernel.route, ports::get);
        bulk.addAll(0, List.of(denied, hosts, localEntries));
    }

    @Override
    public Inherited adopt() {
        sets.adopt(BridgeRules.PORTS, BridgeRules.BLOCKED, PortRules.GATES, PortRules.NOTES);
        AccessPorts.VPN_FLAGS.forEach(sets::adopt);
        Map<Vni, List<MacAddress>> remote = new HashMap<>();
        PortMacs.read(kernel.nftables, BridgeRules.CACHED).forEach((tunnel, found) -> {
            Vni vni = DeviceNames.vniOf(tunnel);
            if (vni != null) {
                remote.put(vni, found);
            }
        });
        Map<Vni, List<Binding>> answered = new HashMap<>();
        bindings.read(
                kernel.nftables,
                (vni, binding) ->
                        answered.computeIfAbsent(vni, _ -> new ArrayList<>()).add(binding));
        Map<String, Gate> gates = new HashMap<>();
        sets.elements(PortRules.GATES).forEach((port, gate) -> gates.put(port.nameAt(0), PortRules.decode(gate)));
        Set<String> notes =
                sets.elements(PortRules.NOTES).keySet().stream().map(Key::text).collect(Collectors.toSet());
        return new Inherited(Map.of(), remote, answered, hosts.read(kernel.nftables), gates, notes);
    }

    @Override
    public void putVpn(Vni vni, Gate gate, @Nullable Duration ageing) {
        settings.put(vni, new Settings(gate, ageing));
        stateVpn(vni);
    }

    @Override
    public void removeVpn(Vni vni) {
        super.removeVpn(vni);
        settings.remove(vni);
        uplinks.remove(vni);
        probationRelays.remove(vni);
        watched.remove(vni);
        for (String port : ports.namesIn(vni)) {
            ports.release(port);
            ports.setGate(port, null);
            hosts.removeAll(port);
            denied.removeAll(port);
        }
    }

    @Override
    public void setUplink(Vni vni, Uplink uplink) {
        if (!uplink.equals(uplinks.put(vni, uplink))) {
            touch(vni);
        }
    }

    @Override
    public void reportMisses(Vni vni, boolean report) {
        macs.setMirrored(vni, report);
        if (report ? watched.add(vni) : watched.remove(vni)) {
            touch(vni);
        }
    }

    @Override
    public void setProbationRelay(Vni vni, @Nullable IpAddress relay) {
        List<IpAddress> relays = relay == null ? List.of() : List.of(relay);
        if (!relays.equals(probationRelays.put(vni, relays))) {
            touch(vni);
        }
    }

    @Override
    public void joinPort(Vni vni, String port) {
        ports.join(vni, port);
    }

    @Override
    public void releasePort(String port) {
        ports.release(port);
    }

    @Override
    public void setGate(String port, @Nullable Gate gate) {
        ports.setGate(port, gate);
    }

    @Override
    public void putHost(String port, MacAddress mac) {
        hosts.put(port, mac);
    }

    @Override
    public void removeHost(String port, MacAddress mac) {
        hosts.remove(port, mac);
    }

    @Override
    public void denySource(String port, MacAddress mac) {
        denied.put(port, mac);
    }

    @Override
    public void allowSource(String port, MacAddress mac) {
        denied.remove(port, mac);
    }

    @Override
    public void learn(String port, MacAddress mac, boolean sticky) {
        localEntries.state(port, mac, sticky ? LocalEntries.Change.STICK : LocalEntries.Change.LEARN);
    }

    @Override
    public void forget(String port, MacAddress mac) {
        localEntries.state(port, mac, LocalEntries.Change.FORGET);
    }

    @Override
    public void pollUsage(Vni vni) {
        usagePolls.add(vni);
    }

    @Override
    public void sendOnPort(String port, byte[] frame) {
        AccessPorts.Attachment attachment = ports.get(port);
        if (attachment != null) {
            transmitter.send(attachment.index(), frame);
        }
    }

    @Override
    public void sendInTunnel(Vni vni, byte[] frame) {
        Reports.Vpn vpn = reports.get(vni);
        if (vpn != null) {
            transmitter.send(vpn.tunnel(), frame);
        }
    }

    @Override
    public void probeRelay(Vni vni, IpAddress relay, MacAddress host) {
        transmitter.probe(vni, relay, host);
    }

    @Override
    public void setNotes(Set<String> notes) {
        newNotes.set(Set.copyOf(notes));
    }

    @Override
    public void linkChanged(String name) {
        super.linkChanged(name);
        ports.dirty.add(name);
    }

    @Override
    public void defaultDeleted(Vni vni, @Nullable IpAddress vtep) {
        touch(vni);
    }

    @Override
    public void tick() {
        ports.dirty.retry();
        super.tick();
    }

    @Override
    protected void writeStructure(Set<Vni> vnis) {
        Transaction transaction = kernel.nftables.begin();
        List<Vni> removed = new ArrayList<>();
        for (Vni vni : vnis) {
            long generation = generationOf(vni);
            Settings stated = settings.get(vni);
            if (generation == 0 || stated == null) {
                removed.add(vni);
            } else {
                vpns.write(
                        transaction,
                        vni,
                        new VpnWriter.Wanted(
                                generation,
                                stated.gate(),
                                stated.ageing(),
                                uplinks.get(vni),
                                probationRelays.get(vni),
                                watched.contains(vni)));
            }
        }
        // The devices go first, so that no port is on a bridge without its gate.
        removeDevices(removed);
        removed.forEach(vni -> vpns.clear(transaction, vni));
        Set<String> notes = newNotes.getAndSet(null);
        if (notes != null) {
            sets.replace(PortRules.NOTES, Key.EMPTY, notes.stream().map(note -> Key.text(note, PortRules.NOTE_LENGTH)));
        }
        ports.write(
                transaction,
                changed -> Stream.concat(vnis.stream(), changed.stream())
                        .distinct()
                        .forEach(vni -> vpns.report(vni, reports)));
        usagePolls.take().forEach(vni -> reports.put(new KernelEvent.Usage(vni, macs.usage(vni))));
    }

    @Override
    protected void distrust(Doubt doubt) {
        if (doubt == Doubt.RULES) {
            ports.forgetChains();
        }
    }

    @Override
    protected void sweepStructure() {
        Transaction transaction = kernel.nftables.begin();
        kernel.nftables.chains(Family.NETDEV).stream()
                .flatMap(chain -> Stream.ofNullable(PortRules.deviceOf(chain)))
                .distinct()
                .filter(device -> !ports.isGated(device) && !vpns.seals(device))
                .forEach(device -> PortRules.remove(transaction, device));
        transaction.commit();
    }

    @Override
    protected boolean needsGroup(int id) {
        return defaults.keeps(id);
    }
}
