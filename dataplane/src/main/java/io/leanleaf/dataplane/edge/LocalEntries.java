package io.leanleaf.dataplane.edge;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.reconcile.Backlog;
import io.leanleaf.dataplane.reconcile.BulkTable;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.rtnetlink.FdbBatch;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One-off changes to the bridge's entries on access ports. The bridge owns those entries, so none is kept or retried. */
final class LocalEntries implements BulkTable {
    enum Change {
        LEARN,
        STICK,
        FORGET
    }

    private record Place(String port, long mac) {}

    private static final Logger LOG = LoggerFactory.getLogger(LocalEntries.class);
    private static final int SLICE = 256;

    /** In the order of their latest statement, since changes on two ports can concern one MAC. */
    private final LinkedHashMap<Place, Change> waiting = new LinkedHashMap<>();

    private final Backlog<String, Long> noRetries = new Backlog<>(LongLinkedOpenHashSet::new);
    private final Netlink socket;
    private final Function<String, AccessPorts.@Nullable Attachment> ports;

    LocalEntries(Netlink socket, Function<String, AccessPorts.@Nullable Attachment> ports) {
        this.socket = socket;
        this.ports = ports;
    }

    synchronized void state(String port, MacAddress mac, Change change) {
        waiting.putLast(new Place(port, mac.bits()), change);
    }

    @Override
    public boolean writeSlice() {
        List<Map.Entry<Place, Change>> slice = take();
        FdbBatch changes = new FdbBatch();
        for (Map.Entry<Place, Change> entry : slice) {
            AccessPorts.Attachment port = ports.apply(entry.getKey().port());
            long mac = entry.getKey().mac();
            if (port == null) {
                continue;
            }
            if (entry.getValue() == Change.FORGET) {
                changes.deleteInBridge(port.index(), mac);
                continue;
            }
            if (port.vpn().tunnel() != 0) {
                // An entry that is replaced may keep its extern_learn flag, and would never age.
                changes.deleteInBridge(port.vpn().tunnel(), mac);
            }
            changes.putLocal(port.index(), mac, entry.getValue() == Change.STICK);
        }
        // The usual cause is a port that has just lost its carrier, and with it its hosts.
        changes.write(socket)
                .forEach(failure -> LOG.debug(
                        "Cannot change the local entry of {}: {}",
                        new MacAddress(changes.macOf(failure)),
                        failure.reason()));
        return !slice.isEmpty();
    }

    private synchronized List<Map.Entry<Place, Change>> take() {
        List<Map.Entry<Place, Change>> slice = new ArrayList<>();
        while (!waiting.isEmpty() && slice.size() < SLICE) {
            slice.add(waiting.pollFirstEntry());
        }
        return slice;
    }

    @Override
    public Backlog<?, ?> backlog() {
        return noRetries;
    }

    @Override
    public void rewrite() {}

    @Override
    public boolean sweep(Connection own) {
        return false;
    }
}
