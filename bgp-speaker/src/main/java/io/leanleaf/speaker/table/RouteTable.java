package io.leanleaf.speaker.table;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All paths of all sources. Owned by one thread. */
public final class RouteTable {
    public static final int NONE = Rows.NONE;

    /** Bounds the cost of selection, which add-path would otherwise leave to the peer. */
    public static final int MAX_PATHS_PER_ROUTE_AND_SOURCE = 64;

    private static final int AUDIENCE_CHANGED = Rows.SOURCE_CHANGED | Rows.TARGETS_CHANGED;

    private final Rows rows = new Rows();
    private final Shapes shapes = new Shapes(rows);
    private final KeyIndex keys = new KeyIndex(rows, shapes);
    private TableObserver[] observers = {};
    private ImportPolicy policy = ImportPolicy.ACCEPT_ALL;
    private int paths;
    private int tombstones;

    /** Whether routes of this type steer many MACs at once, and so go ahead of the others. */
    public static boolean isControl(int routeType) {
        return routeType == AutoDiscoveryRoute.TYPE
                || routeType == MulticastRoute.TYPE
                || routeType == SegmentRoute.TYPE;
    }

    public void observe(TableObserver observer) {
        observers = Arrays.copyOf(observers, observers.length + 1);
        observers[observers.length - 1] = observer;
    }

    public void setPolicy(ImportPolicy policy) {
        this.policy = policy;
    }

    /** Adds or replaces a path. Returns false, and does nothing, if the source has too many paths for this route. */
    public boolean announce(Source source, EvpnRoute route, int pathId, PathAttributes attributes) {
        int row = NONE;
        int ofSource = 0;
        boolean alone = true;
        for (int other = keys.first(route); other != NONE; other = keys.next(other, route)) {
            if (source(other) == source && rows.get(other, Rows.PATH_ID) == pathId) {
                row = other;
            } else {
                alone = false;
                rows.mark(other, Rows.SHARED, true);
                ofSource += source(other) == source && isLive(other) ? 1 : 0;
            }
        }
        if (ofSource >= MAX_PATHS_PER_ROUTE_AND_SOURCE) {
            return false;
        }
        Shape shape = shapes.intern(source, attributes, route);
        if (row != NONE && isLive(row) && shape(row) == shape) {
            rows.mark(row, Rows.STALE, false);
            return true;
        }
        shape.users++;
        boolean wasUsable = row != NONE && isUsable(row);
        if (row == NONE) {
            row = rows.allocate(route);
            rows.set(row, Rows.PATH_ID, pathId);
            keys.add(row, route);
        } else {
            if (isLive(row)) {
                retire(row);
            }
            tombstones--;
            noteAudience(row, announcement(row), shape.announcement());
            shapes.release(shape(row));
        }
        rows.mark(row, Rows.SHARED, !alone);
        enliven(row, shape);
        decide(row, route, alone, wasUsable);
        return true;
    }

    public void withdraw(Source source, EvpnRoute route, int pathId) {
        for (int row = keys.first(route); row != NONE; row = keys.next(row, route)) {
            if (isLive(row) && source(row) == source && rows.get(row, Rows.PATH_ID) == pathId) {
                withdraw(row, route);
                return;
            }
        }
    }

    private void withdraw(int row, EvpnRoute route) {
        boolean wasUsable = isUsable(row);
        hold(row);
        retire(row);
        decide(row, route, !rows.is(row, Rows.SHARED), wasUsable);
        release(row);
    }

    public void markStale(Source source) {
        rowsOf(source).forEach((int row) -> rows.mark(row, Rows.STALE, true));
    }

    public void withdrawStale(Source source) {
        rowsOf(source).forEach((int row) -> {
            if (isStale(row)) {
                withdraw(row, route(row));
            }
        });
    }

    public void withdrawAll(Source source) {
        rowsOf(source).forEach((int row) -> withdraw(row, route(row)));
    }

    /** Asks the policy again about a live row. */
    public void rejudge(int row) {
        boolean wasUsable = isUsable(row);
        policy.forget(row);
        if (policy.accepts(row) != wasUsable) {
            if (isBest(row)) {
                demote(row);
            }
            rows.mark(row, Rows.REFUSED, wasUsable);
            decide(row, route(row), false, wasUsable);
        }
    }

    private void enliven(int row, Shape shape) {
        rows.set(row, Rows.SHAPE, shape.id);
        rows.set(row, Rows.PREVIOUS_IN_SHAPE, NONE);
        rows.set(row, Rows.NEXT_IN_SHAPE, shape.firstRow);
        if (shape.firstRow != NONE) {
            rows.set(shape.firstRow, Rows.PREVIOUS_IN_SHAPE, row);
        }
        shape.firstRow = row;
        shape.announcement().source().paths++;
        paths++;
        rows.mark(row, Rows.LIVE, true);
        rows.mark(row, Rows.REFUSED, !policy.accepts(row));
    }

    private void retire(int row) {
        if (isBest(row)) {
            demote(row);
        }
        policy.forget(row);
        Shape shape = shape(row);
        int previous = rows.get(row, Rows.PREVIOUS_IN_SHAPE);
        int next = rows.get(row, Rows.NEXT_IN_SHAPE);
        if (previous == NONE) {
            shape.firstRow = next;
        } else {
            rows.set(previous, Rows.NEXT_IN_SHAPE, next);
        }
        if (next != NONE) {
            rows.set(next, Rows.PREVIOUS_IN_SHAPE, previous);
        }
        shape.announcement().source().paths--;
        paths--;
        tombstones++;
        rows.mark(row, Rows.LIVE | Rows.STALE | Rows.REFUSED, false);
    }

    /** Selects anew after {@code row}, which is not best at this point, has changed. */
    private void decide(int row, EvpnRoute route, boolean alone, boolean wasUsable) {
        int best = alone ? (isUsable(row) ? row : NONE) : select(route);
        if (best != row && (wasUsable || isUsable(row))) {
            changed(row);
        }
        if (best == NONE || isBest(best)) {
            return;
        }
        if (!alone) {
            displaceOthers(best, route);
        }
        rows.mark(best, Rows.BEST, true);
        List<TargetIndex> indexes = announcement(best).indexes;
        for (int i = 0; i < indexes.size(); i++) {
            indexes.get(i).addBest(best);
        }
        for (TableObserver observer : observers) {
            observer.entered(best);
        }
        changed(best);
    }

    private int select(EvpnRoute route) {
        IntArrayList usable = new IntArrayList();
        List<Announcement> candidates = new ArrayList<>();
        for (int row = keys.first(route); row != NONE; row = keys.next(row, route)) {
            if (isUsable(row)) {
                usable.add(row);
                candidates.add(announcement(row));
            }
        }
        return usable.isEmpty() ? NONE : usable.getInt(BestPath.select(candidates));
    }

    private void displaceOthers(int best, EvpnRoute route) {
        for (int other = keys.first(route); other != NONE; other = keys.next(other, route)) {
            if (other != best) {
                if (isBest(other)) {
                    demote(other);
                }
                rows.mark(best, rows.flags(other, AUDIENCE_CHANGED), true);
                noteAudience(best, announcement(other), announcement(best));
            }
        }
    }

    private void noteAudience(int row, Announcement before, Announcement now) {
        if (before.source() != now.source()
                || !before.attributes().communities().equals(now.attributes().communities())) {
            rows.mark(row, Rows.SOURCE_CHANGED, true);
        }
        if (!before.targets().equals(now.targets())) {
            rows.mark(row, Rows.TARGETS_CHANGED, true);
        }
    }

    private void demote(int row) {
        rows.mark(row, Rows.BEST, false);
        rows.set(row, Rows.VERSION, version(row) + 1);
        List<TargetIndex> indexes = announcement(row).indexes;
        for (int i = 0; i < indexes.size(); i++) {
            indexes.get(i).removeBest(row);
        }
        for (TableObserver observer : observers) {
            observer.left(row);
        }
    }

    private void changed(int row) {
        for (TableObserver observer : observers) {
            observer.changed(row);
        }
    }

    /** Keeps the row, as a tombstone if need be, until {@link #release}. */
    public void hold(int row) {
        rows.set(row, Rows.HOLDS, rows.get(row, Rows.HOLDS) + 1);
    }

    public void release(int row) {
        int holds = rows.get(row, Rows.HOLDS) - 1;
        rows.set(row, Rows.HOLDS, holds);
        if (holds == 0 && !isLive(row)) {
            Shape shape = shape(row);
            keys.remove(row);
            rows.free(row);
            shapes.release(shape);
            tombstones--;
        }
    }

    private IntList rowsOf(Source source) {
        IntArrayList found = new IntArrayList(source.paths);
        forEachRow(source, found::add);
        return found;
    }

    /** Visits the source's live rows. {@code action} must not withdraw any. */
    public void forEachRow(Source source, IntConsumer action) {
        for (Announcement announcement : source.announcements.values()) {
            for (Shape shape : announcement.shapes.values()) {
                forEachRow(shape, action);
            }
        }
    }

    /** Visits the shape's live rows. {@code action} must not withdraw any. */
    public void forEachRow(Shape shape, IntConsumer action) {
        for (int row = shape.firstRow; row != NONE; row = rows.get(row, Rows.NEXT_IN_SHAPE)) {
            action.accept(row);
        }
    }

    public IntStream liveRows() {
        return IntStream.range(0, rows.limit()).filter(this::isLive);
    }

    /** The row of the route's best path, or {@link #NONE}. */
    public int bestOf(EvpnRoute route) {
        int row = keys.first(route);
        while (row != NONE && !isBest(row)) {
            row = keys.next(row, route);
        }
        return row;
    }

    /** The row of the best path of this row's route, or {@link #NONE}. */
    public int bestBeside(int row) {
        if (rows.is(row, Rows.SHARED)) {
            return bestOf(route(row));
        }
        return isBest(row) ? row : NONE;
    }

    public @Nullable TargetIndex index(RouteTarget target) {
        return shapes.index(target);
    }

    public int paths() {
        return paths;
    }

    public int tombstones() {
        return tombstones;
    }

    public Shape shape(int row) {
        return shapes.get(rows.get(row, Rows.SHAPE));
    }

    public Announcement announcement(int row) {
        return shape(row).announcement();
    }

    public Source source(int row) {
        return announcement(row).source();
    }

    public EvpnRoute route(int row) {
        EvpnRoute template = shape(row).template();
        return template instanceof MacIpRoute host ? Shape.withHost(host, new MacAddress(mac(row)), ip(row)) : template;
    }

    /** Whether the row is a MAC route, and so has {@link #mac} and {@link #ip}. */
    public boolean isHost(int row) {
        return rows.is(row, Rows.HOST);
    }

    public long mac(int row) {
        return rows.mac(row);
    }

    public @Nullable IpAddress ip(int row) {
        return rows.ip(row);
    }

    public boolean isLive(int row) {
        return rows.is(row, Rows.LIVE);
    }

    /** Live, and not refused. */
    public boolean isUsable(int row) {
        return rows.flags(row, Rows.LIVE | Rows.REFUSED) == Rows.LIVE;
    }

    public boolean isBest(int row) {
        return rows.is(row, Rows.BEST);
    }

    public boolean isStale(int row) {
        return rows.is(row, Rows.STALE);
    }

    /** Whether a peer that the export rules keep this path from may hold an earlier version of the route. */
    public boolean sourceChanged(int row) {
        return rows.is(row, Rows.SOURCE_CHANGED);
    }

    /** Whether a peer that wants none of this path's targets may hold an earlier version of the route. */
    public boolean targetsChanged(int row) {
        return rows.is(row, Rows.TARGETS_CHANGED);
    }

    /** Rises whenever the row stops being best as it was. */
    public int version(int row) {
        return rows.get(row, Rows.VERSION);
    }

    /** The row's place in the output's journal, or {@link #NONE}. */
    public int position(int row) {
        return rows.get(row, Rows.POSITION);
    }

    public void setPosition(int row, int position) {
        rows.set(row, Rows.POSITION, position);
    }
}
