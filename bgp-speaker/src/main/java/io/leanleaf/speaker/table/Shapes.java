package io.leanleaf.speaker.table;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.EvpnRoute;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Interns shapes and announcements, indexes them by route target, and drops them with their last row. */
final class Shapes {
    private final List<@Nullable Shape> byId = new ArrayList<>();
    private final IntArrayList freeIds = new IntArrayList();
    private final Map<RouteTarget, TargetIndex> indexes = new HashMap<>();
    private final Rows rows;

    // The routes of one UPDATE come one after another, and nearly always share a shape.
    private @Nullable Shape last;
    private @Nullable PathAttributes lastAttributes;

    Shapes(Rows rows) {
        this.rows = rows;
    }

    Shape get(int id) {
        return requireNonNull(byId.get(id));
    }

    @Nullable
    TargetIndex index(RouteTarget target) {
        return indexes.get(target);
    }

    /** The caller gives the shape a row if it has none. */
    @SuppressWarnings("ReferenceEquality") // Identity is the short cut; equal attributes are found by the map.
    Shape intern(Source source, PathAttributes attributes, EvpnRoute route) {
        Announcement announcement = last != null
                        && lastAttributes == attributes
                        && last.announcement().source() == source
                ? last.announcement()
                : intern(source, attributes);
        lastAttributes = attributes;
        if (last == null || last.announcement() != announcement || !last.fits(route)) {
            EvpnRoute template = Shape.templateOf(route);
            Shape known = announcement.shapes.get(template);
            last = known != null ? known : create(announcement, template);
        }
        return last;
    }

    private Announcement intern(Source source, PathAttributes attributes) {
        Announcement announcement = source.announcements.get(attributes);
        if (announcement == null) {
            announcement = new Announcement(source, attributes);
            source.announcements.put(attributes, announcement);
            for (RouteTarget target : announcement.targets()) {
                announcement.indexes.add(indexes.computeIfAbsent(target, _ -> new TargetIndex(target, rows)));
            }
        }
        return announcement;
    }

    private Shape create(Announcement announcement, EvpnRoute template) {
        if (freeIds.isEmpty()) {
            freeIds.add(byId.size());
            byId.add(null);
        }
        Shape shape = new Shape(freeIds.popInt(), announcement, template);
        byId.set(shape.id, shape);
        announcement.shapes.put(template, shape);
        for (TargetIndex index : announcement.indexes) {
            index.add(shape);
        }
        return shape;
    }

    void release(Shape shape) {
        if (--shape.users > 0) {
            return;
        }
        Announcement announcement = shape.announcement();
        announcement.shapes.remove(shape.template());
        for (TargetIndex index : announcement.indexes) {
            index.remove(shape);
            if (index.shapes().isEmpty()) {
                indexes.remove(index.target());
            }
        }
        if (announcement.shapes.isEmpty()) {
            announcement.source().announcements.remove(announcement.attributes());
        }
        byId.set(shape.id, null);
        freeIds.add(shape.id);
        last = null;
    }
}
