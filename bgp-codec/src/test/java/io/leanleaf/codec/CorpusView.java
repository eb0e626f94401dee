package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.MacMobility;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.evpn.UnknownRoute;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.OrfBlock;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A decoded message in the terms of the corpus. */
final class CorpusView {
    private static final int NEXT_HOP = 3;
    private static final int SAFI_VPN = 128;

    private final Map<String, Object> fields = new HashMap<>();

    static Map<String, Object> of(BgpMessage message) {
        CorpusView view = new CorpusView();
        switch (message) {
            case Open open -> view.open(open);
            case Update update -> view.update(update);
            case Notification notification ->
                view.put("code", notification.code())
                        .put("subcode", notification.subcode())
                        .put("data_hex", notification.data().toString())
                        .put("communication", notification.shutdownText().orElse(null));
            case RouteRefresh refresh -> view.refresh(refresh);
            case Keepalive _ -> {}
        }
        return view.fields;
    }

    private CorpusView put(String name, Object value) {
        fields.put(name, value);
        return this;
    }

    private CorpusView family(Family family) {
        return put("afi", family.afi()).put("safi", family.safi());
    }

    private void open(Open open) {
        put("as", open.twoOctetAs())
                .put("as4", open.asn())
                .put("hold_time", open.holdTime())
                .put("id", open.routerId().toString());
        List<Integer> codes = new ArrayList<>();
        List<List<Integer>> families = new ArrayList<>();
        for (Capability capability : open.capabilities()) {
            ByteBuf out = Unpooled.buffer();
            CapabilityCodec.write(capability, out);
            codes.add((int) out.readUnsignedByte());
            if (capability instanceof Capability.Multiprotocol(Family family)) {
                families.add(List.of(family.afi(), family.safi()));
            }
        }
        put("capabilities", codes).put("families", families);
    }

    private void refresh(RouteRefresh refresh) {
        family(refresh.family()).put("subtype", refresh.subtype());
        if (!refresh.orfs().isEmpty()
                && refresh.orfs().getFirst() instanceof OrfBlock.Other(int type, Octets entries)) {
            put("orf", Map.of("when", refresh.defer() ? 2 : 1, "type", type, "length", entries.length()));
        }
    }

    private void update(Update update) {
        assertThat(update.problems()).isEmpty();
        family(Stream.concat(update.announced().stream(), update.withdrawn().stream())
                .map(Nlri::family)
                .findFirst()
                .orElse(update.endOfRib()));
        ExtendedCommunities communities = update.attributes().extendedCommunities();
        MacMobility mobility = communities.macMobility();
        put("end_of_rib", update.endOfRib() != null)
                .put(
                        "route_targets",
                        communities.routeTargets().stream()
                                .map(RouteTarget::toString)
                                .toList())
                .put("mobility_sequence", mobility == null ? null : mobility.sequence());
        for (String name : List.of("reach", "withdrawn")) {
            List<Nlri> routes = name.equals("reach") ? update.announced() : update.withdrawn();
            put(name, routes.stream().map(CorpusView::nlri).toList()).put("rtc_" + name, fields.get(name));
        }
        switch (update.announced().isEmpty() ? null : update.announced().getFirst()) {
            case Nlri.Evpn _, Nlri.Membership _ ->
                put("next_hop", update.attributes().nextHop().toString());
            case Nlri.Opaque opaque -> opaqueNextHop(opaque);
            case null, default ->
                put(
                        "next_hop",
                        update.attributes().others().stream()
                                .filter(other -> other.type() == NEXT_HOP)
                                .map(other ->
                                        IpAddress.of(other.value().toBytes()).toString())
                                .findFirst()
                                .orElse(null));
        }
    }

    private void opaqueNextHop(Nlri.Opaque opaque) {
        ByteBuf hop = Unpooled.wrappedBuffer(opaque.nextHop().toBytes())
                .skipBytes(opaque.family().safi() == SAFI_VPN ? 8 : 0);
        put("next_hop", NetUtil.toAddressString(ipv6OrIpv4(hop), true));
        if (hop.isReadable()) {
            put("next_hop_link_local", Wire.readAddress(hop, 16).toString());
        }
    }

    private static InetAddress ipv6OrIpv4(ByteBuf hop) {
        IpAddress address = Wire.readAddress(hop, hop.readableBytes());
        return address.v6() ? NetUtil.getByName(address.toString()) : address.toInetAddress();
    }

    private static Map<String, Object> nlri(Nlri nlri) {
        return switch (nlri) {
            case Nlri.Evpn evpn -> new CorpusView().route(evpn.route()).fields;
            case Nlri.Membership(int bits, long originAs, long target) ->
                Map.of(
                        "prefix_length",
                        bits,
                        "prefix_hex",
                        "%08x%016x".formatted(originAs, target).substring(0, (bits + 7) / 8 * 2));
            case Nlri.Opaque _, Nlri.Classic _ -> Map.of();
        };
    }

    private CorpusView route(EvpnRoute route) {
        RouteDistinguisher rd = route instanceof UnknownRoute unknown
                ? new RouteDistinguisher(
                        ByteBuffer.wrap(unknown.body().toBytes()).getLong())
                : route.rd();
        put("route_type", route.type()).put("length", EvpnCodec.length(route) - 2);
        put("rd", rd.toString()).put("rd_hex", HexFormat.of().toHexDigits(rd.bits()));
        return switch (route) {
            case AutoDiscoveryRoute discovery ->
                put("esi", discovery.esi().toString())
                        .tag(discovery.ethernetTag())
                        .put("labels", List.of(discovery.label()));
            case MacIpRoute mac ->
                put("esi", mac.esi().toString())
                        .tag(mac.ethernetTag())
                        .put("mac", mac.mac().toString())
                        .put("ip", Objects.toString(mac.ip(), null))
                        .put(
                                "labels",
                                mac.secondLabel() == MacIpRoute.NO_LABEL
                                        ? List.of(mac.label())
                                        : List.of(mac.label(), mac.secondLabel()));
            case MulticastRoute multicast ->
                tag(multicast.ethernetTag()).put("ip", multicast.originator().toString());
            case SegmentRoute segment ->
                put("esi", segment.esi().toString())
                        .put("ip", segment.originator().toString());
            case PrefixRoute prefix ->
                put("esi", prefix.esi().toString())
                        .tag(prefix.ethernetTag())
                        .put("ip", prefix.prefix().address().toString())
                        .put("prefix_length", prefix.prefix().length())
                        .put("gateway", prefix.gateway().toString())
                        .put("labels", List.of(prefix.label()));
            case UnknownRoute _ -> this;
        };
    }

    private CorpusView tag(int tag) {
        return put("ethernet_tag", Integer.toUnsignedLong(tag));
    }
}
