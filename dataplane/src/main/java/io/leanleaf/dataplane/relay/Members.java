package io.leanleaf.dataplane.relay;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The VTEPs that each VPN should have. Those of an earlier process count until they are removed or swept. Thread-safe. */
final class Members {
    /** For each member, whether this process stated it. */
    private final Map<Vni, Map<IpAddress, Boolean>> vpns = new HashMap<>();

    /** Returns whether the member is new. */
    synchronized boolean put(Vni vni, IpAddress vtep, boolean stated) {
        return vpns.computeIfAbsent(vni, _ -> new HashMap<>()).put(vtep, stated) == null;
    }

    synchronized void remove(Vni vni, IpAddress vtep) {
        Map<IpAddress, Boolean> members = vpns.get(vni);
        if (members != null) {
            members.remove(vtep);
        }
    }

    synchronized void removeAll(Vni vni) {
        vpns.remove(vni);
    }

    synchronized boolean has(Vni vni, IpAddress vtep) {
        return vpns.getOrDefault(vni, Map.of()).containsKey(vtep);
    }

    synchronized Set<IpAddress> of(Vni vni) {
        return new HashSet<>(vpns.getOrDefault(vni, Map.of()).keySet());
    }

    /** Drops those that nobody stated, and returns the VPNs that had any. */
    synchronized Set<Vni> sweep() {
        Set<Vni> changed = new HashSet<>();
        vpns.forEach((vni, members) -> {
            if (members.values().removeIf(stated -> !stated)) {
                changed.add(vni);
            }
        });
        return changed;
    }
}
