package io.leanleaf.dataplane.relay;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.reconcile.SetContents;
import io.leanleaf.dataplane.rules.RelayRules;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Gives each VTEP the packet mark by which split horizon knows its frames. For the writer alone. */
final class Origins {
    private final Map<IpAddress, Integer> ids = new HashMap<>();
    private final Object2IntOpenHashMap<IpAddress> memberships = new Object2IntOpenHashMap<>();
    private final BitSet used = new BitSet();
    private final SetContents sets;
    private final NftSet origins;

    Origins(SetContents sets, NftSet origins) {
        this.sets = sets;
        this.origins = origins;
    }

    /** Counts a membership that an earlier process left. */
    void adopt(IpAddress vtep, int mark) {
        ids.putIfAbsent(vtep, mark >>> RelayRules.ID_SHIFT);
        used.set(mark >>> RelayRules.ID_SHIFT);
        join(vtep);
    }

    /** Counts a membership and returns the VTEP's mark, or 0 if all marks are taken. */
    int join(IpAddress vtep) {
        int id = ids.getOrDefault(vtep, used.nextClearBit(1));
        if (id > RelayRules.MAX_ID) {
            return 0;
        }
        ids.put(vtep, id);
        used.set(id);
        if (memberships.addTo(vtep, 1) == 0) {
            state(vtep, id, true);
        }
        return id << RelayRules.ID_SHIFT;
    }

    void leave(IpAddress vtep) {
        if (memberships.addTo(vtep, -1) == 1) {
            memberships.removeInt(vtep);
            int id = requireNonNull(ids.remove(vtep));
            used.clear(id);
            state(vtep, id, false);
        }
    }

    private void state(IpAddress vtep, int id, boolean present) {
        int mark = id << RelayRules.ID_SHIFT;
        sets.include(origins, Key.mark(mark).and(vtep), present);
        sets.include(origins, Key.mark(mark | RelayRules.ANSWER).and(vtep), present);
    }
}
