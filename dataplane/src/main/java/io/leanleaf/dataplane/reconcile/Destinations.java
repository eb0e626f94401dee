package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.Vni;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where each remote MAC should go: to a VTEP ({@link IpAddress}) or by a {@link GroupKey}. Thread-safe. */
final class Destinations {
    private final Map<Vni, Long2ObjectOpenHashMap<Object>> vpns = new HashMap<>();
    /** A million MACs share a few destinations, so equal ones are kept once. */
    private final Map<Object, WeakReference<Object>> shared = new WeakHashMap<>();

    /** Returns whether that is news. */
    synchronized boolean put(Vni vni, long mac, Object destination) {
        WeakReference<Object> known = shared.computeIfAbsent(destination, WeakReference::new);
        Object one = Objects.requireNonNullElse(known.get(), destination);
        return !one.equals(
                vpns.computeIfAbsent(vni, _ -> new Long2ObjectOpenHashMap<>()).put(mac, one));
    }

    synchronized void remove(Vni vni, long mac) {
        Long2ObjectOpenHashMap<Object> macs = vpns.get(vni);
        if (macs != null && macs.remove(mac) != null && macs.isEmpty()) {
            vpns.remove(vni);
        }
    }

    /** Returns the MACs that went. */
    synchronized Collection<Long> removeAll(Vni vni) {
        Long2ObjectOpenHashMap<Object> macs = vpns.remove(vni);
        return macs == null ? List.of() : macs.keySet();
    }

    synchronized @Nullable Object get(Vni vni, long mac) {
        Long2ObjectOpenHashMap<Object> macs = vpns.get(vni);
        return macs == null ? null : macs.get(mac);
    }

    synchronized LongList macs(Vni vni, Predicate<Object> destination) {
        LongList found = new LongArrayList();
        Long2ObjectOpenHashMap<Object> macs = vpns.get(vni);
        if (macs != null) {
            macs.long2ObjectEntrySet().fastForEach(entry -> {
                if (destination.test(entry.getValue())) {
                    found.add(entry.getLongKey());
                }
            });
        }
        return found;
    }
}
