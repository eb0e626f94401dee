package io.leanleaf.speaker.output;

import io.leanleaf.codec.PackedAttributes;
import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.speaker.evpn.Mark;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.time.Throttle;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns rows into UPDATEs. With add-path, a path's identifier is its row, plus one. */
final class RouteWriter {
    private static final Logger LOG = LoggerFactory.getLogger(RouteWriter.class);

    private static final int MAX_PACKED = 16_384;

    private record Packed(Dialect dialect, PackedAttributes attributes) {}

    /** Each path's attributes as they were last exported. Pullers get one path in many small UPDATEs. */
    private final Map<Announcement, Packed> packed = new HashMap<>();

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

    void forgetAttributes() {
        packed.clear();
    }

    private PackedAttributes pack(Announcement path, Dialect dialect) {
        Packed known = packed.get(path);
        if (known == null || !known.dialect().equals(dialect)) {
            if (packed.size() >= MAX_PACKED) {
                forgetAttributes();
            }
            known = new Packed(dialect, new PackedAttributes(rules.rewrite(path, dialect), dialect.options()));
            packed.put(path, known);
        }
        return known.attributes();
    }

    /** The exported path that stands for the route in place of this one, or {@link RouteTable#NONE}. */
    int successorOf(int row) {
        int best = table.bestBeside(row);
        return best != RouteTable.NONE && rules.exportsFrom(table.source(best)) ? best : RouteTable.NONE;
    }

    void announce(UpdatePacker packer, Announcement path, Dialect dialect, boolean incumbent, IntList rows) {
        if (incumbent
                ? packer.announce(Mark.INCUMBENT.addTo(rules.rewrite(path, dialect), 0))
                : packer.announce(pack(path, dialect))) {
            add(packer, rows);
            return;
        }
        // RFC 8654 §4: what cannot be sent must not linger in an earlier version.
        if (throttle.allows("oversized")) {
            LOG.warn(
                    "Routes with next hop {} are kept from peers whose messages their attributes do not fit",
                    path.attributes().nextHop());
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
