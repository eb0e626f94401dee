package io.leanleaf.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.sim.Pipe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.Stream;

/** A scripted peer, which keeps the routes that it is sent. */
final class Remote {
    static final Capability PULLS =
            new Capability.Orf(List.of(new Capability.Orf.Support(Family.EVPN, CpOrfEntry.ORF_TYPE, true, false)));
    static final Capability ADD_PATH =
            new Capability.AddPath(List.of(new Capability.AddPath.Support(Family.EVPN, true, true)));
    static final Capability RT_CONSTRAIN = new Capability.Multiprotocol(Family.RT_CONSTRAIN);

    final int number;
    final Pipe pipe;
    final List<BgpMessage> messages = new ArrayList<>();
    /** By key and path identifier. */
    final Map<Nlri.Evpn, PathAttributes> held = new HashMap<>();

    boolean stalled;

    Remote(int number, Pipe pipe) {
        this.number = number;
        this.pipe = pipe;
        pipe.attach(this::receive);
    }

    static Capability restarts(boolean forwarding) {
        return new Capability.GracefulRestart(
                false, true, 120, List.of(new Capability.GracefulRestart.Preserved(Family.EVPN, forwarding)));
    }

    void open(long asn, Capability... extra) {
        List<Capability> capabilities =
                new ArrayList<>(List.of(new Capability.Multiprotocol(Family.EVPN), new Capability.FourOctetAs(asn)));
        capabilities.addAll(List.of(extra));
        send(Open.of(asn, 90, Routes.ip(number), capabilities));
        int length = capabilities.contains(new Capability.ExtendedMessage())
                ? CodecOptions.EXTENDED_LENGTH
                : CodecOptions.CLASSIC_LENGTH;
        CodecOptions options = new CodecOptions(true, capabilities.contains(ADD_PATH), length, false);
        pipe.setOptions(options, options);
    }

    private void receive(BgpMessage message) {
        messages.add(message);
        if (message instanceof Update update) {
            assertThat(update.problems()).isEmpty();
            keys(update.withdrawn()).forEach(held::remove);
            keys(update.announced()).forEach(key -> held.put(key, update.attributes()));
        }
    }

    private static Stream<Nlri.Evpn> keys(List<Nlri> routes) {
        return routes.stream()
                .filter(Nlri.Evpn.class::isInstance)
                .map(Nlri.Evpn.class::cast)
                .map(nlri -> new Nlri.Evpn(nlri.route().key(), nlri.pathId()));
    }

    void send(BgpMessage message) {
        pipe.send(message);
    }

    void announce(PathAttributes.Builder attributes, EvpnRoute... routes) {
        announce(attributes, List.of(routes));
    }

    void announce(PathAttributes.Builder attributes, List<EvpnRoute> routes) {
        batches(routes).forEach(batch -> send(Update.announce(attributes.build(), batch)));
    }

    void withdraw(EvpnRoute... routes) {
        withdraw(List.of(routes));
    }

    void withdraw(List<EvpnRoute> routes) {
        batches(routes).forEach(batch -> send(Update.withdraw(batch)));
    }

    private static Stream<List<Nlri>> batches(List<EvpnRoute> routes) {
        return routes.stream().<Nlri>map(route -> new Nlri.Evpn(route, 0)).gather(Gatherers.windowFixed(50));
    }

    void pull(CpOrfEntry... entries) {
        send(RouteRefresh.pull(List.of(entries), false));
    }

    void setMember(RouteTarget target, boolean member) {
        List<Nlri> membership = List.of(new Nlri.Membership(96, Rig.ASN, target.bits()));
        send(member ? Update.announce(Routes.sentBy(number).build(), membership) : Update.withdraw(membership));
    }

    List<EvpnRoute> routes() {
        return held.keySet().stream().map(Nlri.Evpn::route).toList();
    }

    PathAttributes attributesOf(EvpnRoute route) {
        return held.get(new Nlri.Evpn(route.key(), 0));
    }

    <M extends BgpMessage> List<M> received(Class<M> type) {
        return messages.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** The notification that ended the session, in words. */
    String farewell() {
        return received(Notification.class).stream().map(Notification::describe).collect(Collectors.joining());
    }
}
