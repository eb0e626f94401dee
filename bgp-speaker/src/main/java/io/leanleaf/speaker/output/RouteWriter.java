package io.leanleaf.speaker.output;

import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.time.Throttle;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import it.unimi.dsi.fastutil.ints.IntList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns rows into UPDATEs. With add-path, a path's identifier is its row, plus one. */
final class RouteWriter {
    private static final Logger LOG = LoggerFactory.getLogger(RouteWriter.class);

    private final RouteTable table;
    private final ExportRules rules;
    private final ByteBufAllocator allocator;
    private final Throttle throttle;

    RouteWriter(RouteTable table, ExportRules rules, ByteBufAllocator allocator, Throttle throttle) {
        this.table = table;
        this.rules = rules;
        this.allocator = allocator;
        this.throttle = throttle;
    }

    ByteBuf buffer(int capacity) {
        return allocator.buffer(capacity);
    }

    PathAttributes attributes(Announcement path, Dialect dialect) {
        return rules.rewrite(path, dialect);
    }

    /** The exported path that stands for the route in place of this one, or {@link RouteTable#NONE}. */
    int successorOf(int row) {
        int best = table.bestOf(table.route(row));
        return best != RouteTable.NONE && rules.exportsFrom(table.source(best)) ? best : RouteTable.NONE;
    }

    void announce(UpdatePacker packer, PathAttributes attributes, IntList rows) {
        if (packer.announce(attributes)) {
            add(packer, rows);
            return;
        }
        // RFC 8654 §4: what cannot be sent must not linger in an earlier version.
        if (throttle.allows("oversized")) {
            LOG.warn(
                    "Routes with next hop {} are kept from peers whose messages their attributes do not fit",
                    attributes.nextHop());
        }
        withdraw(packer, rows);
    }

    void withdraw(UpdatePacker packer, IntList rows) {
        packer.withdraw();
        add(packer, rows);
    }

    private void add(UpdatePacker packer, IntList rows) {
        for (int i = 0; i < rows.size(); i++) {
            int row = rows.getInt(i);
            packer.add(table.route(row), row + 1);
        }
        packer.finish();
    }
}
