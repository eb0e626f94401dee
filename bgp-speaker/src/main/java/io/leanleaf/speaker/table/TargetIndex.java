package io.leanleaf.speaker.table;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.Esi;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;

/**
 * The paths that carry one route target. The look-ups by MAC and IP give best paths only, and are built on first use, so
 * that a plain reflector does not pay for them. No action may change the table.
 */
public final class TargetIndex {
    private final RouteTarget target;
    private final Rows rows;
    private final Set<Shape> shapes = new LinkedHashSet<>();
    private final Set<Shape> controlShapes = new LinkedHashSet<>();
    private final Map<Esi, Set<Shape>> bySegment = new HashMap<>();
    private final LongIntMultimap byMac = new LongIntMultimap();
    private final LongIntMultimap byIp = new LongIntMultimap();
    private boolean hostsIndexed;

    TargetIndex(RouteTarget target, Rows rows) {
        this.target = target;
        this.rows = rows;
    }

    public RouteTarget target() {
        return target;
    }

    public Collection<Shape> shapes() {
        return shapes;
    }

    /** The shapes of A-D, multicast and segment routes. */
    public Collection<Shape> controlShapes() {
        return controlShapes;
    }

    public Collection<Shape> shapesOf(Esi esi) {
        return bySegment.getOrDefault(esi, Set.of());
    }

    public LongStream macs() {
        indexHosts();
        return byMac.keys();
    }

    public void forEachOfMac(long mac, IntConsumer action) {
        indexHosts();
        byMac.forEach(mac, action);
    }

    public void forEachOfIp(IpAddress ip, IntConsumer action) {
        indexHosts();
        byIp.forEach(digest(ip), row -> {
            if (ip.equals(rows.ip(row))) {
                action.accept(row);
            }
        });
    }

    private void indexHosts() {
        if (hostsIndexed) {
            return;
        }
        hostsIndexed = true;
        for (Shape shape : shapes) {
            for (int row = shape.firstRow; row != Rows.NONE; row = rows.get(row, Rows.NEXT_IN_SHAPE)) {
                if (rows.is(row, Rows.BEST)) {
                    addBest(row);
                }
            }
        }
    }

    void addBest(int row) {
        if (hostsIndexed && rows.is(row, Rows.HOST)) {
            byMac.put(rows.mac(row), row);
            IpAddress ip = rows.ip(row);
            if (ip != null) {
                byIp.put(digest(ip), row);
            }
        }
    }

    void removeBest(int row) {
        if (hostsIndexed && rows.is(row, Rows.HOST)) {
            byMac.remove(rows.mac(row), row);
            IpAddress ip = rows.ip(row);
            if (ip != null) {
                byIp.remove(digest(ip), row);
            }
        }
    }

    void add(Shape shape) {
        shapes.add(shape);
        if (RouteTable.isControl(shape.template().type())) {
            controlShapes.add(shape);
        }
        if (!shape.esi().isReserved()) {
            bySegment.computeIfAbsent(shape.esi(), _ -> new LinkedHashSet<>()).add(shape);
        }
    }

    void remove(Shape shape) {
        shapes.remove(shape);
        controlShapes.remove(shape);
        Set<Shape> ofSegment = bySegment.get(shape.esi());
        if (ofSegment != null && ofSegment.remove(shape) && ofSegment.isEmpty()) {
            bySegment.remove(shape.esi());
        }
    }

    private static long digest(IpAddress ip) {
        return HashCommon.mix(ip.high()) ^ ip.low();
    }
}
