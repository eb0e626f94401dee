package io.leanleaf.reflector;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.table.TableObserver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Which VPNs each peer is in, by its multicast routes. They give the VNI that a pull, with only a route target, lacks. */
final class Presences implements TableObserver {
    record Presence(Vni vni, IpAddress vtep) {}

    private final RouteTable table;
    private final BiConsumer<Source, RouteTarget> changed;
    private final Map<RouteTarget, Map<Source, List<Presence>>> byTarget = new HashMap<>();

    Presences(RouteTable table, BiConsumer<Source, RouteTarget> changed) {
        this.table = table;
        this.changed = changed;
    }

    @Nullable
    Presence of(Source source, RouteTarget target) {
        List<Presence> presences = in(target).get(source);
        return presences == null ? null : presences.getFirst();
    }

    @Nullable
    Vni anyVniOf(RouteTarget target) {
        Iterator<List<Presence>> all = in(target).values().iterator();
        return all.hasNext() ? all.next().getFirst().vni() : null;
    }

    Map<Source, List<Presence>> in(RouteTarget target) {
        return byTarget.getOrDefault(target, Map.of());
    }

    Set<RouteTarget> targets() {
        return byTarget.keySet();
    }

    @Override
    public void entered(int row) {
        note(row, true);
    }

    @Override
    public void left(int row) {
        note(row, false);
    }

    private void note(int row, boolean entered) {
        if (table.isHost(row) || !(table.shape(row).template() instanceof MulticastRoute)) {
            return;
        }
        Announcement path = table.announcement(row);
        Pmsi pmsi = path.attributes().pmsi();
        IpAddress vtep = pmsi == null ? null : pmsi.endpoint();
        if (pmsi == null || vtep == null || pmsi.label() == 0) {
            return;
        }
        Presence presence = new Presence(new Vni(pmsi.label()), vtep);
        for (RouteTarget target : path.targets()) {
            Map<Source, List<Presence>> ofTarget = byTarget.computeIfAbsent(target, _ -> new HashMap<>());
            List<Presence> ofSource = ofTarget.computeIfAbsent(path.source(), _ -> new ArrayList<>(1));
            if (entered) {
                ofSource.add(presence);
            } else if (ofSource.remove(presence) && ofSource.isEmpty()) {
                ofTarget.remove(path.source());
            }
            if (ofTarget.isEmpty()) {
                byTarget.remove(target);
            }
            changed.accept(path.source(), target);
        }
    }
}
