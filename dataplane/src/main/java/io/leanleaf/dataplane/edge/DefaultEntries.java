package io.leanleaf.dataplane.edge;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.Uplink;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.reconcile.DeviceNames;
import io.leanleaf.dataplane.reconcile.Groups;
import io.leanleaf.dataplane.reconcile.Ledger;
import io.leanleaf.dataplane.reconcile.SetContents;
import io.leanleaf.dataplane.rtnetlink.FdbBatch;
import io.leanleaf.dataplane.rtnetlink.FdbEntry;
import io.leanleaf.dataplane.rules.BridgeRules;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The all-zero entries of a PE's tunnels. The kernel shows only the first destination of such an entry short of a full
 * dump, so ours are recorded in a set. For the writer alone.
 */
final class DefaultEntries {
    private static final String GROUP = "default";

    private final Netlink socket;
    private final SetContents sets;
    private final Groups groups;
    private final Ledger ledger;
    private final NftSet recorded;
    private final boolean v6;
    /** The devices that had an entry when we last wrote. */
    private final Set<String> filled = new HashSet<>();
    /** The groups of inherited entries that nobody has stated again. */
    private final Map<String, Integer> keptGroups = new HashMap<>();

    DefaultEntries(Netlink socket, SetContents sets, Groups groups, Ledger ledger, IpAddress vtep) {
        this.socket = socket;
        this.sets = sets;
        this.groups = groups;
        this.ledger = ledger;
        recorded = BridgeRules.floods(vtep);
        v6 = vtep.v6();
        sets.adopt(recorded);
    }

    /** Leaves an inherited entry as it is, also through a sweep. */
    void keep(String device, int index) {
        sets.keys(recorded, Key.name(device)).forEach(key -> sets.include(recorded, key, true));
        FdbEntry entry = find(index);
        if (entry != null) {
            keptGroups.put(device, entry.group());
        }
    }

    boolean keeps(int group) {
        return keptGroups.containsValue(group);
    }

    /** Returns false if the kernel refused. */
    boolean write(Vni vni, int tunnel, Uplink uplink) {
        String device = DeviceNames.tunnel(vni);
        FdbEntry entry = find(tunnel);
        Set<IpAddress> vteps = switch (uplink) {
            case Uplink.Flood flood -> flood.vteps();
            case Uplink.Relays relays -> relays.relays();
            case Uplink.Switch via -> Set.of(via.address());
        };
        List<IpAddress> reachable =
                vteps.stream().filter(vtep -> vtep.v6() == v6).sorted().toList();
        GroupKey key = new GroupKey(vni, GROUP);
        // A group stays when it shrinks to one, because a change of kind leaves a moment with no entry.
        boolean wasGroup = entry != null && entry.group() != 0;
        if (uplink instanceof Uplink.Relays && reachable.size() > (wasGroup ? 0 : 1)) {
            groups.put(key, reachable);
            groups.write();
            return groups.idOf(key) != 0 && write(vni, device, tunnel, entry, List.of(), groups.idOf(key));
        }
        boolean written = write(vni, device, tunnel, entry, reachable, 0);
        groups.remove(key);
        groups.write();
        return written;
    }

    /** Gives a device, if it exists (index not 0), these plain destinations. Returns false if the kernel refused. */
    boolean write(Vni vni, String device, int index, List<IpAddress> vteps) {
        return write(vni, device, index, find(index), vteps, 0);
    }

    private boolean write(
            Vni vni, String device, int index, @Nullable FdbEntry entry, List<IpAddress> vteps, int group) {
        Key scope = Key.name(device);
        Set<IpAddress> stale = new HashSet<>();
        sets.keys(recorded, scope).forEach(key -> stale.add(key.addressFrom(Key.NAME_LENGTH)));
        sets.replace(recorded, scope, vteps.stream().map(scope::and));
        keptGroups.remove(device);
        boolean wanted = group != 0 || !vteps.isEmpty();
        if (filled.remove(device) && wanted && entry == null) {
            ledger.repaired("the all-zero entry of " + device);
        }
        if (index == 0) {
            return true;
        }
        FdbBatch changes = new FdbBatch();
        int oldGroup = entry == null ? 0 : entry.group();
        if (entry != null && entry.isOurs() && oldGroup != 0 && oldGroup != group) {
            changes.deleteRemote(index, 0);
        }
        vteps.forEach(vtep -> changes.addFlood(index, vtep, vni));
        if (entry != null && oldGroup == 0) {
            vteps.forEach(stale::remove);
            stale.forEach(vtep -> changes.deleteFlood(index, vtep, vni));
        }
        if (group != 0 && group != oldGroup) {
            changes.putRemote(index, 0, group, false);
        }
        List<Failure> failures = changes.write(socket);
        failures.forEach(failure -> ledger.refused("the all-zero entry of " + device, failure));
        if (wanted && failures.isEmpty()) {
            filled.add(device);
        }
        return failures.isEmpty();
    }

    private @Nullable FdbEntry find(int index) {
        if (index == 0) {
            return null;
        }
        FdbBatch lookup = new FdbBatch();
        lookup.findInTunnel(index, 0);
        return lookup.read(socket).getFirst();
    }
}
