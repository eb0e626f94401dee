package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.SharedValueMap;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where each remote MAC should go: to a VTEP ({@link IpAddress}) or by a {@link GroupKey}. Thread-safe. */
final class Destinations {
    private final Map<Vni, SharedValueMap<Object>> vpns = new HashMap<>();

    /** Returns whether that is news. */
    synchronized boolean put(Vni vni, long mac, Object destination) {
        return !destination.equals(
                vpns.computeIfAbsent(vni, _ -> new SharedValueMap<>()).put(mac, destination));
    }

    synchronized void remove(Vni vni, long mac) {
        SharedValueMap<Object> macs = vpns.get(vni);
        if (macs != null && macs.remove(mac) != null && macs.size() == 0) {
            vpns.remove(vni);
        }
    }

    /** Returns the MACs that went. */
    synchronized LongList removeAll(Vni vni) {
        LongList all = macs(vni, _ -> true);
        vpns.remove(vni);
        return all;
    }

    synchronized @Nullable Object get(Vni vni, long mac) {
        SharedValueMap<Object> macs = vpns.get(vni);
        return macs == null ? null : macs.get(mac);
    }

    synchronized LongList macs(Vni vni, Predicate<Object> destination) {
        SharedValueMap<Object> macs = vpns.get(vni);
        return macs == null ? LongList.of() : macs.keysOf(destination);
    }
}
