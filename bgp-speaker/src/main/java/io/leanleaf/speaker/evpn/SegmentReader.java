package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.DfElection;
import io.leanleaf.codec.community.EsiLabel;
import io.leanleaf.codec.community.RouterMac;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import io.leanleaf.speaker.table.TargetIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a segment's state from its A-D and segment routes. */
final class SegmentReader {
    private static final class Routes {
        @Nullable
        Announcement perSegment;

        @Nullable
        Announcement segment;

        boolean perVpn;
    }

    private SegmentReader() {}

    /** {@code counts} picks the shapes whose route is another node's best path. */
    static Segment read(TargetIndex index, Esi esi, Predicate<Shape> counts) {
        Map<IpAddress, Routes> byPe = new HashMap<>();
        for (Shape shape : index.shapesOf(esi)) {
            if (RouteTable.isControl(shape.template().type()) && counts.test(shape)) {
                Routes routes = byPe.computeIfAbsent(nextHop(shape), _ -> new Routes());
                if (!(shape.template() instanceof AutoDiscoveryRoute route)) {
                    routes.segment = shape.announcement();
                } else if (route.ethernetTag() == AutoDiscoveryRoute.PER_SEGMENT_TAG) {
                    routes.perSegment = shape.announcement();
                } else {
                    routes.perVpn = true;
                }
            }
        }
        List<Attachment> attachments = new ArrayList<>();
        byPe.forEach((vtep, routes) -> {
            Announcement main = routes.perSegment != null ? routes.perSegment : routes.segment;
            if (main != null) {
                boolean up = routes.perSegment != null && isCarried(index, vtep, main.attributes(), counts);
                attachments.add(attachment(vtep, main, routes, up));
            }
        });
        attachments.sort(Attachment.ELECTION);
        return new Segment(esi, attachments);
    }

    /** Grouping is optional, so only our own PEs are held to it. */
    private static boolean isCarried(
            TargetIndex index, IpAddress vtep, PathAttributes attributes, Predicate<Shape> counts) {
        RouterMac colour = attributes.extendedCommunities().routerMac();
        return colour == null
                || !Mark.LEANLEAF.isOn(attributes)
                || index.shapesOf(Segment.groupingOf(colour.mac())).stream()
                        .anyMatch(shape -> counts.test(shape) && nextHop(shape).equals(vtep));
    }

    private static Attachment attachment(IpAddress vtep, Announcement main, Routes routes, boolean up) {
        PathAttributes attributes = main.attributes();
        EsiLabel label = attributes.extendedCommunities().esiLabel();
        DfElection election = attributes.extendedCommunities().dfElection();
        OptionalInt successor =
                routes.segment == null ? OptionalInt.empty() : Mark.SUCCESSOR.valueIn(routes.segment.attributes());
        return new Attachment(
                vtep,
                main.originator(),
                up,
                up && routes.perVpn,
                label != null && label.singleActive(),
                Mark.LEANLEAF.isOn(attributes),
                election == null ? Attachment.DEFAULT_PREFERENCE : election.preference(),
                election == null || !election.dontPreempt(),
                Mark.nameIn(attributes),
                successor.isPresent() ? IpAddress.v4(successor.getAsInt()) : null);
    }

    private static IpAddress nextHop(Shape shape) {
        return shape.announcement().attributes().nextHop();
    }
}
