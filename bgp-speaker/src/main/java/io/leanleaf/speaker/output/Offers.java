package io.leanleaf.speaker.output;

import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.EvpnRoute;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Routes that are for one peer alone, and so are not in the table. */
final class Offers {
    private static final int ROUTES_PER_BATCH = 256;

    private final Map<EvpnRoute, PathAttributes> standing = new HashMap<>();
    private final Set<EvpnRoute> sent = new HashSet<>();
    private final LinkedHashSet<EvpnRoute> due = new LinkedHashSet<>();

    void put(EvpnRoute route, PathAttributes attributes) {
        if (!attributes.equals(standing.put(route, attributes))) {
            due.add(route);
        }
    }

    void remove(EvpnRoute route) {
        if (standing.remove(route) != null) {
            var _ = sent.contains(route) ? due.add(route) : due.remove(route);
        }
    }

    void resendAll() {
        due.addAll(standing.keySet());
    }

    boolean isBehind() {
        return !due.isEmpty();
    }

    void writeBatch(UpdatePacker packer) {
        for (int i = 0; i < ROUTES_PER_BATCH && !due.isEmpty(); i++) {
            EvpnRoute route = due.removeFirst();
            PathAttributes attributes = standing.get(route);
            if (attributes != null && packer.announce(attributes)) {
                sent.add(route);
            } else {
                sent.remove(route);
                packer.withdraw();
            }
            packer.add(route, 0);
        }
        packer.finish();
    }
}
