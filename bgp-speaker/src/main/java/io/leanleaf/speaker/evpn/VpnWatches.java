package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.TableObserver;
import io.leanleaf.speaker.time.Timers;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** Hands the table's changes to the VPNs that they belong to. A route target has at most one watch. */
public final class VpnWatches implements TableObserver {
    /** Host changes reported in one turn, so that sessions and urgent changes get theirs. */
    private static final int HOSTS_PER_TURN = 4096;

    /** While routes wait to go out, the kernel's bulk work gives way to them. */
    private static final int HOSTS_PER_BUSY_TURN = 256;

    private final RouteTable table;
    private final Timers timers;
    private final Map<RouteTarget, VpnWatch> watches = new HashMap<>();
    private final LinkedHashSet<VpnWatch> awake = new LinkedHashSet<>();

    public VpnWatches(RouteTable table, Timers timers) {
        this.table = table;
        this.timers = timers;
        table.observe(this);
    }

    /** The listener hears of the routes that are there already, too. */
    public void watch(VpnRoutes routes, VpnListener listener) {
        VpnWatch watch = new VpnWatch(table, timers, routes, listener, awake::add);
        watches.put(routes.target(), watch);
        watch.catchUp();
    }

    public void unwatch(VpnRoutes routes) {
        VpnWatch watch = watches.remove(routes.target());
        if (watch != null) {
            watch.close();
            awake.remove(watch);
        }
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
        if (watches.isEmpty() || table.source(row).isLocal()) {
            return;
        }
        for (RouteTarget target : table.announcement(row).targets()) {
            VpnWatch watch = watches.get(target);
            if (watch != null) {
                watch.note(row, entered);
            }
        }
    }

    /** Reports the changes that steer many MACs, and a share of the others. */
    public void report(boolean busy) {
        List<VpnWatch> changed = List.copyOf(awake);
        changed.forEach(VpnWatch::reportWide);
        int share = busy ? HOSTS_PER_BUSY_TURN : HOSTS_PER_TURN;
        int budget = share;
        for (VpnWatch watch : changed) {
            if (budget > 0) {
                budget -= watch.reportHosts(share);
                awake.remove(watch);
                if (watch.isBehind()) {
                    awake.add(watch);
                }
            }
        }
    }

    /** Whether changes remain to be reported. */
    public boolean isBehind() {
        return !awake.isEmpty();
    }
}
