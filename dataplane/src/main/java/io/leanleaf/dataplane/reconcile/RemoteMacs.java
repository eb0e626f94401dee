package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.rtnetlink.FdbBatch;
import io.leanleaf.dataplane.rtnetlink.FdbEntry;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** The FDB entries of remote MACs: in the tunnel, in its bridge, and on a PE also in the set that tells a hit from a miss. */
public final class RemoteMacs implements BulkTable {
    /** A VXLAN device, and whether its bridge needs entries too. */
    public record Tunnel(int index, boolean inBridge) {}

    private final Destinations wanted = new Destinations();
    private final Backlog<Vni, Long> backlog = new Backlog<>(LongLinkedOpenHashSet::new);
    private final Map<Vni, Tunnel> tunnels = new ConcurrentHashMap<>();
    /** Entries that someone may have overwritten. Unlike an entry that was there before ours, we take these back. */
    private final Backlog<Vni, Long> suspects = new Backlog<>(LongLinkedOpenHashSet::new);
    /** Groups that some MAC was found to use. Others can come and go without a search. */
    private final Set<GroupKey> usedGroups = new HashSet<>();

    private final Set<Vni> unmirrored = ConcurrentHashMap.newKeySet();
    private final Connection kernel;
    private final Groups groups;
    private final Ledger ledger;
    private final @Nullable NftSet mirror;

    RemoteMacs(Connection kernel, Groups groups, Ledger ledger, @Nullable NftSet mirror) {
        this.kernel = kernel;
        this.groups = groups;
        this.ledger = ledger;
        this.mirror = mirror;
    }

    void put(Vni vni, MacAddress mac, Object destination) {
        if (mac.isHost() && wanted.put(vni, mac.bits(), destination)) {
            backlog.add(vni, mac.bits());
        }
    }

    void remove(Vni vni, MacAddress mac) {
        if (mac.isHost()) {
            wanted.remove(vni, mac.bits());
            backlog.add(vni, mac.bits());
        }
    }

    void removeAll(Vni vni) {
        unmirrored.remove(vni);
        backlog.addAll(vni, wanted.removeAll(vni));
    }

    /**
     * Has a stated MAC checked, because the kernel reported a change to it. Returns whether it is stated.
     *
     * @param inTunnel whether the change was to the tunnel's own table, rather than to the bridge's
     */
    public boolean recheck(Vni vni, long mac, boolean inTunnel) {
        boolean stated = wanted.get(vni, mac) != null;
        // One that waits already was stated again after our own deletion.
        if (stated && !backlog.isDue(vni, mac)) {
            (inTunnel ? suspects : backlog).add(vni, mac);
        }
        return stated;
    }

    /** Says where the entries go. A {@code disturbed} tunnel may have lost some although it is the same. */
    public void setTunnel(Vni vni, @Nullable Tunnel tunnel, boolean disturbed) {
        Tunnel before = tunnel == null ? tunnels.remove(vni) : tunnels.put(vni, tunnel);
        if (tunnel != null && (disturbed || !tunnel.equals(before))) {
            rewrite(vni);
        }
    }

    void groupsChanged(Set<GroupKey> changed) {
        changed.stream()
                .filter(usedGroups::remove)
                .map(GroupKey::vni)
                .distinct()
                .forEach(vni -> backlog.addAll(vni, wanted.macs(vni, changed::contains)));
    }

    @Override
    public void rewrite() {
        tunnels.keySet().forEach(this::rewrite);
    }

    private void rewrite(Vni vni) {
        backlog.addAll(vni, wanted.macs(vni, _ -> true));
    }

    @Override
    public Backlog<?, ?> backlog() {
        return backlog;
    }

    @Override
    public boolean writeSlice() {
        Backlog.Slice<Vni, Long> suspected = suspects.take();
        if (suspected != null && write(suspected, true)) {
            ledger.repaired("an FDB entry of " + DeviceNames.tunnel(suspected.scope()));
        }
        Backlog.Slice<Vni, Long> slice = backlog.take();
        if (slice != null) {
            write(slice, false);
        }
        return slice != null || suspected != null;
    }

    /** Returns whether the tunnel's table needed a change. */
    private boolean write(Backlog.Slice<Vni, Long> slice, boolean reclaim) {
        Vni vni = slice.scope();
        List<@Nullable Object> destinations = new ArrayList<>();
        slice.keys().forEach(mac -> destinations.add(wanted.get(vni, mac)));
        // A group that was stated before these MACs must be there before them.
        groups.write();
        destinations.replaceAll(destination -> destination instanceof GroupKey group ? resolve(group) : destination);
        Tunnel tunnel = tunnels.get(vni);
        boolean changed = false;
        LongSet refused = new LongOpenHashSet();
        if (tunnel != null) {
            EntryWriter writer = new EntryWriter(kernel.route, tunnel, reclaim);
            changed = writer.write(slice.keys(), destinations, (failure, mac) -> {
                refused.add(mac);
                refuse(vni, mac, failure);
            });
        }
        if (mirror != null) {
            mirror(
                    mirror,
                    slice,
                    i -> destinations.get(i) != null
                            && !refused.contains(slice.keys().get(i).longValue()));
        }
        return changed;
    }

    private void mirror(NftSet set, Backlog.Slice<Vni, Long> slice, IntPredicate isInstalled) {
        Vni vni = slice.scope();
        Key tunnel = Key.name(DeviceNames.tunnel(vni));
        List<Key> added = new ArrayList<>();
        List<Key> removed = new ArrayList<>();
        for (int i = 0; i < slice.keys().size(); i++) {
            boolean installed = isInstalled.test(i);
            if (!installed || !unmirrored.contains(vni)) {
                (installed ? added : removed)
                        .add(tunnel.and(new MacAddress(slice.keys().get(i))));
            }
        }
        Transaction transaction =
                kernel.nftables.begin().unit(failure -> slice.keys().forEach(mac -> refuse(vni, mac, failure)));
        transaction.includeAll(set, added, true);
        transaction.includeAll(set, removed, false);
        transaction.commit();
    }

    /** A VPN whose misses are not reported has no use for the set, which would double the cost of a full table. */
    public void setMirrored(Vni vni, boolean mirrored) {
        if (!mirrored) {
            unmirrored.add(vni);
        } else if (unmirrored.remove(vni)) {
            rewrite(vni);
        }
    }

    private @Nullable Integer resolve(GroupKey group) {
        usedGroups.add(group);
        int id = groups.idOf(group);
        return id == 0 ? null : id;
    }

    private void refuse(Vni vni, long mac, Failure failure) {
        ledger.refused("the entry of " + new MacAddress(mac) + " on " + DeviceNames.tunnel(vni), failure);
        backlog.postpone(vni, mac);
    }

    /** How long each entry has been idle. For the writer. */
    public Map<MacAddress, Duration> usage(Vni vni) {
        Map<MacAddress, Duration> idle = new HashMap<>();
        Tunnel tunnel = tunnels.get(vni);
        if (tunnel != null) {
            FdbBatch lookups = new FdbBatch();
            wanted.macs(vni, _ -> true).forEach((long mac) -> lookups.findInTunnel(tunnel.index(), mac));
            for (FdbEntry entry : lookups.read(kernel.route)) {
                if (entry != null) {
                    idle.put(new MacAddress(entry.mac()), entry.idle());
                }
            }
        }
        return idle;
    }

    @Override
    public boolean sweep(Connection own) {
        Map<Vni, LongSet> stale = new HashMap<>();
        ObjLongConsumer<Vni> note = (vni, mac) -> {
            if (mac != 0 && wanted.get(vni, mac) == null) {
                stale.computeIfAbsent(vni, _ -> new LongOpenHashSet()).add(mac);
            }
        };
        tunnels.forEach((vni, tunnel) -> FdbBatch.dump(own.route, tunnel.index(), entry -> {
            if (entry.isOurs()) {
                note.accept(vni, entry.mac());
            }
        }));
        if (mirror != null) {
            own.nftables.elements(mirror, element -> {
                Vni vni = DeviceNames.vniOf(element.key().nameAt(0));
                if (vni != null) {
                    note.accept(vni, element.key().macAt(Key.NAME_LENGTH).bits());
                }
            });
        }
        stale.forEach(backlog::addAll);
        return !stale.isEmpty();
    }
}
