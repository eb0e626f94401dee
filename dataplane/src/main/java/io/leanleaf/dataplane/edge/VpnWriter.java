package io.leanleaf.dataplane.edge;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.Uplink;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.reconcile.DeviceNames;
import io.leanleaf.dataplane.reconcile.Devices;
import io.leanleaf.dataplane.reconcile.Ledger;
import io.leanleaf.dataplane.reconcile.RemoteMacs;
import io.leanleaf.dataplane.reconcile.Reports;
import io.leanleaf.dataplane.reconcile.SetContents;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rtnetlink.Links;
import io.leanleaf.dataplane.rules.BridgeRules;
import io.leanleaf.dataplane.rules.PortRules;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes what a PE has once for each VPN: its devices, its place in the sets and its default entries. */
final class VpnWriter {
    /** A null uplink or list of relays has not been stated, so what an earlier process left stays. */
    record Wanted(
            long generation,
            Gate gate,
            @Nullable Duration ageing,
            @Nullable Uplink uplink,
            @Nullable List<IpAddress> probationRelays,
            boolean watched) {}

    /** Nothing is learnt from the tunnel, and the bridge suppresses nothing: the rules answer ARP and ND. */
    private static final Link.PortFlags TUNNEL_FLAGS = new Link.PortFlags(false, false, true, false);

    /** Each VPN as the writer left it, but for its ports. */
    private final Map<Vni, Reports.Vpn> written = new HashMap<>();

    private final Links links;
    private final Devices devices;
    private final SetContents sets;
    private final RemoteMacs macs;
    private final DefaultEntries defaults;
    private final AccessPorts ports;
    private final Ledger ledger;
    private final Consumer<Vni> retry;

    VpnWriter(
            Links links,
            Devices devices,
            SetContents sets,
            RemoteMacs macs,
            DefaultEntries defaults,
            AccessPorts ports,
            Ledger ledger,
            Consumer<Vni> retry) {
        this.links = links;
        this.devices = devices;
        this.sets = sets;
        this.macs = macs;
        this.defaults = defaults;
        this.ports = ports;
        this.ledger = ledger;
        this.retry = retry;
    }

    void write(Transaction transaction, Vni vni, Wanted stated) {
        Devices.State state = devices.ensure(vni, TUNNEL_FLAGS, stated.ageing());
        macs.setTunnel(
                vni, state.tunnel() == 0 ? null : new RemoteMacs.Tunnel(state.tunnel(), true), state.disturbed());
        if (state.ownBridge()) {
            // Otherwise a tenant could reach the machine's own addresses, and give it routes by router advertisement.
            PortRules.seal(unit(transaction, vni), DeviceNames.bridge(vni));
        } else {
            PortRules.remove(unit(transaction, vni), DeviceNames.bridge(vni));
        }
        String problem = state.problem();
        int probation = 0;
        try {
            probation = writeProbation(transaction, vni, stated.gate(), stated.probationRelays());
        } catch (KernelException e) {
            problem = problem == null ? e.getMessage() : problem;
        }
        Key tunnel = Key.name(DeviceNames.tunnel(vni));
        sets.include(BridgeRules.TUNNELS, tunnel, true);
        sets.include(BridgeRules.GUARDED, tunnel, stated.gate() != Gate.OPEN);
        sets.include(BridgeRules.WATCHED, tunnel, stated.watched());
        Uplink uplink = stated.uplink();
        if (uplink == null) {
            Stream.of(BridgeRules.CONTAINED, BridgeRules.RELAYED)
                    .forEach(set -> sets.include(set, tunnel, sets.has(set, tunnel)));
            defaults.keep(DeviceNames.tunnel(vni), state.tunnel());
        } else {
            sets.include(BridgeRules.CONTAINED, tunnel, !(uplink instanceof Uplink.Flood));
            sets.include(BridgeRules.RELAYED, tunnel, uplink instanceof Uplink.Relays);
        }
        if ((uplink != null && state.tunnel() != 0 && !defaults.write(vni, state.tunnel(), uplink))
                || problem != null) {
            retry.accept(vni);
        }
        ports.setVpn(vni, new AccessPorts.Vpn(vni, stated.gate(), state.bridge(), state.tunnel(), probation));
        written.put(vni, new Reports.Vpn(stated.generation(), problem, state.tunnel(), probation, Map.of()));
    }

    /** Returns the index of the probation device, or 0 if the VPN needs none. */
    private int writeProbation(Transaction transaction, Vni vni, Gate gate, @Nullable List<IpAddress> relays) {
        String name = DeviceNames.probation(vni);
        if (gate != Gate.RELAY_FIRST) {
            // Deleting a device takes long, and blocking a VPN is urgent.
            if (gate != Gate.BLOCKED && links.find(name) != null) {
                devices.delete(Stream.of(name));
                clearProbation(transaction, vni);
            }
            return 0;
        }
        int index = devices.ensureProbation(vni);
        PortRules.seal(unit(transaction, vni), name);
        if (relays == null) {
            defaults.keep(name, index);
        } else if (!defaults.write(vni, name, index, relays)) {
            retry.accept(vni);
        }
        return index;
    }

    private void clearProbation(Transaction transaction, Vni vni) {
        PortRules.remove(unit(transaction, vni), DeviceNames.probation(vni));
        defaults.write(vni, DeviceNames.probation(vni), 0, List.of());
    }

    void clear(Transaction transaction, Vni vni) {
        String tunnel = DeviceNames.tunnel(vni);
        Link kept = links.find(tunnel);
        defaults.write(vni, tunnel, kept == null ? 0 : kept.index(), List.of());
        clearProbation(transaction, vni);
        PortRules.remove(unit(transaction, vni), DeviceNames.bridge(vni));
        sets.include(BridgeRules.TUNNELS, Key.name(tunnel), false);
        AccessPorts.VPN_FLAGS.forEach(set -> sets.include(set, Key.name(tunnel), false));
        ports.setVpn(vni, null);
        written.remove(vni);
    }

    private Transaction unit(Transaction transaction, Vni vni) {
        return transaction.unit(failure -> {
            ledger.refused("a chain of VNI " + vni, failure);
            retry.accept(vni);
        });
    }

    void report(Vni vni, Reports reports) {
        Reports.Vpn vpn = written.get(vni);
        if (vpn != null) {
            reports.put(
                    vni,
                    new Reports.Vpn(
                            vpn.generation(), vpn.problem(), vpn.tunnel(), vpn.probation(), ports.indexesIn(vni)));
        }
    }

    /** Whether a chain on the device is one that this class keeps. */
    boolean seals(String device) {
        Vni vni = DeviceNames.vniOf(device);
        return vni != null && written.containsKey(vni) && !device.equals(DeviceNames.tunnel(vni));
    }
}
