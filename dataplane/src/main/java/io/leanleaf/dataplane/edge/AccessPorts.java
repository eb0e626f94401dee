package io.leanleaf.dataplane.edge;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.reconcile.DeviceNames;
import io.leanleaf.dataplane.reconcile.Dirty;
import io.leanleaf.dataplane.reconcile.Ledger;
import io.leanleaf.dataplane.reconcile.SetContents;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rules.BridgeRules;
import io.leanleaf.dataplane.rules.PortRules;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins ports to their bridges and keeps a gate on each. Statements come from any thread; the rest is for the writer. */
final class AccessPorts {
    /** A VPN as its ports see it. An index is 0 for a device that is missing. */
    record Vpn(Vni vni, Gate gate, int bridge, int tunnel, int probation) {}

    record Attachment(Vpn vpn, int index, Gate gate) {}

    /** The sets that hold a port if they hold its VPN's tunnel. */
    static final List<NftSet> VPN_FLAGS =
            List.of(BridgeRules.GUARDED, BridgeRules.CONTAINED, BridgeRules.RELAYED, BridgeRules.WATCHED);

    final Dirty<String> dirty = new Dirty<>();

    private final Map<String, Vni> joins = new ConcurrentHashMap<>();
    private final Map<String, Vni> releases = new ConcurrentHashMap<>();
    private final Map<String, Gate> gates = new ConcurrentHashMap<>();
    private final Map<String, Attachment> attached = new ConcurrentHashMap<>();
    private final Map<Vni, Vpn> vpns = new HashMap<>();
    private final Map<Integer, Vni> bridges = new HashMap<>();
    /** What each port's chains were written for. */
    private final Map<String, Attachment> gated = new HashMap<>();
    /** Ports that others joined to a bridge of ours which was then deleted. They are joined to its successor. */
    private final Map<String, Vni> orphans = new HashMap<>();

    private final Connection kernel;
    private final SetContents sets;
    private final Ledger ledger;

    AccessPorts(Connection kernel, SetContents sets, Ledger ledger) {
        this.kernel = kernel;
        this.sets = sets;
        this.ledger = ledger;
    }

    void join(Vni vni, String port) {
        joins.put(port, vni);
        dirty.add(port);
    }

    void release(String port) {
        Vni vni = joins.remove(port);
        if (vni != null) {
            releases.put(port, vni);
            dirty.add(port);
        }
    }

    void setGate(String port, @Nullable Gate gate) {
        if (gate != (gate == null ? gates.remove(port) : gates.put(port, gate))) {
            dirty.add(port);
        }
    }

    @Nullable
    Attachment get(String port) {
        return attached.get(port);
    }

    /** The ports that are on the VPN's bridge or should be. */
    Set<String> namesIn(Vni vni) {
        Set<String> names = new HashSet<>(indexesIn(vni).keySet());
        joins.forEach((port, of) -> {
            if (of.equals(vni)) {
                names.add(port);
            }
        });
        return names;
    }

    Map<String, Integer> indexesIn(Vni vni) {
        return attached.entrySet().stream()
                .filter(port -> port.getValue().vpn().vni().equals(vni))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, port -> port.getValue().index()));
    }

    void setVpn(Vni vni, @Nullable Vpn vpn) {
        Vpn before = vpn == null ? vpns.remove(vni) : vpns.put(vni, vpn);
        if (before != null) {
            bridges.remove(before.bridge());
        }
        if (vpn != null && vpn.bridge() != 0) {
            bridges.put(vpn.bridge(), vni);
            kernel.links.portsOf(vpn.bridge()).forEach(port -> dirty.add(port.name()));
        }
        dirty.addAll(namesIn(vni));
        dirty.addAll(orphans.keySet());
    }

    /** The chains may be gone. */
    void forgetChains() {
        gated.clear();
    }

    boolean isGated(String port) {
        return gated.containsKey(port);
    }

    /**
     * Commits the gates of the dirty ports, with all else that waits in the sets, and then joins the ports.
     *
     * @param changed told of the VPNs whose ports came or went, before a new port can carry a frame
     */
    void write(Transaction transaction, Consumer<Set<Vni>> changed) {
        Map<Link, Attachment> placed = new LinkedHashMap<>();
        Set<Link> fresh = new HashSet<>();
        Set<Vni> touched = new HashSet<>();
        for (String name : dirty.take()) {
            Link link = kernel.links.find(name);
            Vpn vpn = vpnOf(name, link);
            if (link != null && vpn != null) {
                Attachment attachment = new Attachment(vpn, link.index(), gates.getOrDefault(name, vpn.gate()));
                if (!sets.has(BridgeRules.PORTS, Key.name(name)) || link.master() != vpn.bridge()) {
                    fresh.add(link);
                }
                gate(transaction, name, attachment);
                placed.put(link, attachment);
            } else if (gated.containsKey(name) || attached.containsKey(name)) {
                gate(transaction, name, null);
                note(name, null, touched);
            }
        }
        sets.commit(transaction);
        placed.forEach((link, attachment) -> note(link.name(), join(link, attachment) ? attachment : null, touched));
        changed.accept(touched);
        // Only on arrival: an operator may take a port down.
        fresh.stream()
                .filter(link -> !link.isUp() && joins.containsKey(link.name()) && attached.containsKey(link.name()))
                .forEach(link -> succeeded(kernel.links.setUp(link.index()), "to set up port ", link.name()));
    }

    private @Nullable Vpn vpnOf(String name, @Nullable Link link) {
        Vni released = releases.remove(name);
        Vni vni = joins.get(name);
        Vni orphanOf = orphans.remove(name);
        if (link == null || (link.isVxlan() && DeviceNames.vniOf(name) != null)) {
            return null;
        }
        if (vni == null && released != null) {
            Link master = kernel.links.find(link.master());
            if (master != null && master.name().equals(DeviceNames.bridge(released))) {
                succeeded(kernel.links.setMaster(link.index(), 0), "to release port ", name);
                return null;
            }
        } else if (vni == null && link.master() == 0) {
            Attachment before = attached.get(name);
            boolean lostBridge = before != null
                    && before.index() == link.index()
                    && kernel.links.find(before.vpn().bridge()) == null;
            vni = before != null && lostBridge ? before.vpn().vni() : orphanOf;
            if (vni != null && vpns.containsKey(vni)) {
                orphans.put(name, vni);
            }
        }
        Vpn vpn = vpns.get(vni != null ? vni : bridges.get(link.master()));
        return vpn == null || vpn.bridge() == 0 ? null : vpn;
    }

    private void gate(Transaction transaction, String port, @Nullable Attachment attachment) {
        Key key = Key.name(port);
        sets.include(BridgeRules.PORTS, key, attachment != null);
        sets.include(BridgeRules.BLOCKED, key, attachment != null && attachment.gate() == Gate.BLOCKED);
        sets.put(PortRules.GATES, key, attachment == null ? null : PortRules.encode(attachment.gate()));
        for (NftSet flag : VPN_FLAGS) {
            sets.include(
                    flag,
                    key,
                    attachment != null
                            && sets.has(
                                    flag,
                                    Key.name(DeviceNames.tunnel(attachment.vpn().vni()))));
        }
        transaction.unit(failure -> {
            gated.remove(port);
            succeeded(failure, "the gate of port ", port);
        });
        if (attachment == null) {
            gated.remove(port);
            PortRules.remove(transaction, port);
        } else if (!attachment.equals(gated.put(port, attachment))) {
            PortRules.put(
                    transaction,
                    port,
                    attachment.vpn().vni(),
                    attachment.gate(),
                    attachment.vpn().probation());
        }
    }

    private boolean join(Link link, Attachment attachment) {
        if (link.master() == attachment.vpn().bridge()) {
            return true;
        }
        if (!isGated(link.name())
                || !succeeded(
                        kernel.links.setMaster(link.index(), attachment.vpn().bridge()),
                        "to join port ",
                        link.name())) {
            return false;
        }
        orphans.remove(link.name());
        if (attachment.equals(attached.get(link.name()))) {
            ledger.repaired("port " + link.name());
        }
        return true;
    }

    private void note(String port, @Nullable Attachment now, Set<Vni> touched) {
        Attachment before = now == null ? attached.remove(port) : attached.put(port, now);
        if (!Objects.equals(before, now)) {
            Stream.of(before, now)
                    .filter(Objects::nonNull)
                    .forEach(attachment -> touched.add(attachment.vpn().vni()));
        }
    }

    private boolean succeeded(@Nullable Failure failure, String what, String port) {
        if (failure != null) {
            ledger.refused(what + port, failure);
            dirty.postpone(port);
        }
        return failure == null;
    }
}
