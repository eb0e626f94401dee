package io.leanleaf.pe.customer;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.DfElection;
import io.leanleaf.codec.community.EsiLabel;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.community.RouterMac;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.evpn.Mark;
import io.leanleaf.speaker.evpn.Segment;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Builds this PE's routes for customers and their interfaces. */
record SegmentRoutes(VpnContext context) {
    private static final long LOCAL_UNICAST = 0x0200_0000_0000L;

    void attached(VpnSettings.Port customer, Esi esi, @Nullable IpAddress successor, boolean present) {
        Advertisements ours = context.advertisements();
        List<LargeCommunity> marks = marks(customer);
        if (successor != null) {
            marks.add(Mark.SUCCESSOR.of(successor.v4Bits()));
        }
        PathAttributes attributes =
                attributes(customer, marks, RouteTarget.esImport(esi).bits());
        context.advertise(new SegmentRoute(ours.rd(), esi, ours.vtep()), attributes, present);
    }

    void candidate(VpnSettings.Port customer, Esi esi, boolean present) {
        context.advertise(
                perSegment(esi), attributes(customer, marks(customer), new EsiLabel(true, 0).encode()), present);
    }

    void active(Esi esi, boolean present) {
        Advertisements ours = context.advertisements();
        context.advertise(
                new AutoDiscoveryRoute(ours.rd(), esi, 0, ours.vni().value()), ours.attributes(List.of()), present);
    }

    void grouping(String carrier, boolean present) {
        context.advertise(
                perSegment(Segment.groupingOf(colourOf(carrier))),
                context.advertisements().attributes(List.of()),
                present);
    }

    private AutoDiscoveryRoute perSegment(Esi esi) {
        return new AutoDiscoveryRoute(context.advertisements().rd(), esi, AutoDiscoveryRoute.PER_SEGMENT_TAG, 0);
    }

    private PathAttributes attributes(VpnSettings.Port customer, List<LargeCommunity> marks, long community) {
        long election = new DfElection(DfElection.HIGHEST_PREFERENCE, !customer.preempt(), false, customer.preference())
                .encode();
        String carrier = customer.carrier();
        return carrier == null
                ? context.advertisements().attributes(marks, community, election)
                : context.advertisements()
                        .attributes(marks, community, election, new RouterMac(colourOf(carrier)).encode());
    }

    private static List<LargeCommunity> marks(VpnSettings.Port customer) {
        List<LargeCommunity> marks = new ArrayList<>(Mark.name(Objects.requireNonNullElse(customer.carrier(), "")));
        marks.addFirst(Mark.LEANLEAF.of(1));
        return marks;
    }

    /** Made from the names, so that it is known, and the same, whether or not the interface exists. */
    private MacAddress colourOf(String carrier) {
        byte[] name = (context.settings().routerId() + "/" + carrier).getBytes(StandardCharsets.UTF_8);
        return new MacAddress(
                LOCAL_UNICAST | (UUID.nameUUIDFromBytes(name).getLeastSignificantBits() & 0xff_ffff_ffffL));
    }
}
