package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.rtnetlink.FdbBatch;
import io.leanleaf.dataplane.rtnetlink.FdbEntry;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a tunnel's FDB entries for some MACs, and writes only the difference. Static entries of others stay. */
final class EntryWriter {
    private final Netlink socket;
    private final RemoteMacs.Tunnel tunnel;
    private final boolean reclaim;
    private final FdbBatch changes = new FdbBatch();

    /** @param reclaim whether to replace another's static entry for a MAC that we want */
    EntryWriter(Netlink socket, RemoteMacs.Tunnel tunnel, boolean reclaim) {
        this.socket = socket;
        this.tunnel = tunnel;
        this.reclaim = reclaim;
    }

    /**
     * Returns whether the tunnel's own table needed a change.
     *
     * @param destinations for each MAC a VTEP, the id of a group, or null
     */
    boolean write(List<Long> macs, List<@Nullable Object> destinations, ObjLongConsumer<Failure> refused) {
        LongSet created = create(macs, destinations);
        List<Integer> others = IntStream.range(0, macs.size())
                .filter(i -> !created.contains(macs.get(i).longValue()))
                .boxed()
                .toList();
        FdbBatch lookups = new FdbBatch();
        others.forEach(i -> lookups.findInTunnel(tunnel.index(), macs.get(i)));
        if (tunnel.inBridge()) {
            macs.forEach(mac -> lookups.findInBridge(tunnel.index(), mac));
        }
        List<@Nullable FdbEntry> found = lookups.read(socket);
        for (int i = 0; i < others.size(); i++) {
            inTunnel(macs.get(others.get(i)), destinations.get(others.get(i)), found.get(i));
        }
        boolean changed = changes.size() > 0 || !created.isEmpty();
        for (int i = 0; tunnel.inBridge() && i < macs.size(); i++) {
            inBridge(macs.get(i), destinations.get(i) != null, found.get(others.size() + i));
        }
        changes.write(socket).forEach(failure -> refused.accept(failure, changes.macOf(failure)));
        return changed;
    }

    /** Most entries are new. A creation that succeeds has no answer to read, as a look-up would. Returns those that did. */
    private LongSet create(List<Long> macs, List<@Nullable Object> destinations) {
        FdbBatch creations = new FdbBatch();
        LongSet created = new LongOpenHashSet(macs.size());
        for (int i = 0; i < macs.size(); i++) {
            Object destination = destinations.get(i);
            if (destination != null) {
                put(creations, macs.get(i), destination, false);
                created.add(macs.get(i).longValue());
            }
        }
        creations.write(socket).forEach(failure -> created.remove(creations.macOf(failure)));
        return created;
    }

    private void put(FdbBatch batch, long mac, Object destination, boolean replace) {
        if (destination instanceof IpAddress vtep) {
            batch.putRemote(tunnel.index(), mac, vtep, replace);
        } else {
            batch.putRemote(tunnel.index(), mac, (Integer) destination, replace);
        }
    }

    private void inTunnel(long mac, @Nullable Object destination, @Nullable FdbEntry entry) {
        if (entry != null) {
            boolean keep = entry.isOurs()
                    ? destination != null
                            && destination.equals(entry.group() != 0 ? (Object) entry.group() : entry.vtep())
                    : destination == null || (entry.isStatic() && !reclaim);
            if (keep) {
                return;
            }
            // A replacement changes neither the owner of an entry nor whether it uses a group.
            if (destination == null || !entry.isOurs() || (entry.group() != 0) != (destination instanceof Integer)) {
                changes.deleteRemote(tunnel.index(), mac);
            }
        }
        if (destination != null) {
            put(changes, mac, destination, true);
        }
    }

    /** An entry on an access port stays: the host may have just arrived. If it is deleted, we hear of that. */
    private void inBridge(long mac, boolean wanted, @Nullable FdbEntry entry) {
        boolean onTunnel = entry != null && entry.link() == tunnel.index();
        if (wanted && (entry == null || (onTunnel && !entry.isOurs() && !entry.isStatic()))) {
            changes.putInBridge(tunnel.index(), mac);
        } else if (!wanted && entry != null && onTunnel && entry.isOurs()) {
            changes.deleteInBridge(tunnel.index(), mac);
        }
    }
}
