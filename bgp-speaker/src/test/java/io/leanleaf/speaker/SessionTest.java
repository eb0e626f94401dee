package io.leanleaf.speaker;

import static io.leanleaf.speaker.Routes.host;
import static io.leanleaf.speaker.Routes.ip;
import static io.leanleaf.speaker.Routes.sentBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.session.SessionState;
import io.leanleaf.speaker.table.Source;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest {
    private final Rig rig = new Rig();

    @Test
    void passesThroughTheStatesInOrder() {
        Remote peer = rig.connect(1);
        assertThat(rig.stateOf(1)).isEqualTo(SessionState.OPEN_SENT);
        peer.open(Rig.ASN);
        rig.settle();
        assertThat(rig.stateOf(1)).isEqualTo(SessionState.OPEN_CONFIRM);
        peer.send(Keepalive.INSTANCE);
        rig.settle();
        assertThat(rig.stateOf(1)).isEqualTo(SessionState.ESTABLISHED);
        assertThat(peer.messages.subList(1, 3)).containsExactly(Keepalive.INSTANCE, Update.endOfRib(Family.EVPN));
        assertThat(rig.watched).containsExactly(ip(1));
    }

    @Test
    void acceptsNobodyOutsideItsPrefixes() {
        Remote stranger = rig.connect(200);
        rig.settle();
        assertThat(stranger.messages)
                .containsExactly(Notification.of(Notification.CEASE, Notification.CONNECTION_REJECTED));
        assertThat(rig.speaker.peers()).isEmpty();
    }

    static Stream<Arguments> badOpenings() {
        List<Capability> evpn = List.of(new Capability.Multiprotocol(Family.EVPN));
        Open good = Open.of(Rig.ASN, 90, ip(1), evpn);
        return Stream.of(
                Arguments.of(List.of(Open.of(65_001, 90, ip(1), evpn)), "OPEN error (bad peer AS)"),
                Arguments.of(List.of(Open.of(Rig.ASN, 90, ip(Rig.SELF), evpn)), "OPEN error (bad identifier)"),
                Arguments.of(List.of(Open.of(Rig.ASN, 90, ip(1), List.of())), "OPEN error (unsupported capability)"),
                Arguments.of(List.of(Keepalive.INSTANCE), "state machine error (in OpenSent)"),
                Arguments.of(List.of(good, Update.endOfRib(Family.EVPN)), "state machine error (in OpenConfirm)"),
                Arguments.of(List.of(good, Keepalive.INSTANCE, good), "state machine error (in Established)"));
    }

    @ParameterizedTest
    @MethodSource("badOpenings")
    void answersABadOpeningWithItsCause(List<BgpMessage> opening, String cause) {
        Remote peer = rig.connect(1);
        opening.forEach(peer::send);
        rig.settle();
        assertThat(peer.farewell()).isEqualTo(cause);
        assertThat(rig.speaker.peers()).isEmpty();
    }

    @Test
    void sendsKeepalivesAndDropsASilentPeerAtTheHoldTime() {
        Remote peer = rig.establish(1);
        rig.pass(Duration.ofSeconds(89));
        assertThat(peer.received(Keepalive.class)).hasSize(3);
        assertThat(peer.farewell()).isEmpty();
        rig.pass(Duration.ofSeconds(1));
        assertThat(peer.farewell()).isEqualTo("hold timer expired");
        assertThat(rig.watched).isEmpty();
    }

    @Test
    void aHoldTimeOfZeroNeedsNoKeepalives() {
        Remote peer = rig.connect(1);
        peer.send(Open.of(Rig.ASN, 0, ip(1), List.of(new Capability.Multiprotocol(Family.EVPN))));
        peer.send(Keepalive.INSTANCE);
        rig.pass(Duration.ofHours(1));
        assertThat(rig.stateOf(1)).isEqualTo(SessionState.ESTABLISHED);
        assertThat(peer.received(Keepalive.class)).hasSize(1);
    }

    @Test
    void aConnectionThatSaysNothingGivesUpItsPlace() {
        rig.connect(1);
        rig.pass(Duration.ofMinutes(1));
        assertThat(rig.speaker.peers()).isEmpty();
    }

    @Test
    void dialsAgainAfterAFailure() {
        dial(99);
        assertThat(rig.stateOf(99)).isEqualTo(SessionState.CONNECT);
        rig.dials.remove().failed().accept("refused");
        assertThat(rig.stateOf(99)).isEqualTo(SessionState.ACTIVE);
        assertThat(rig.speaker.peer(ip(99)).lastError()).isEqualTo("refused");
        rig.pass(Duration.ofSeconds(1));
        assertThat(rig.dials).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {Rig.SELF - 1, Rig.SELF + 1})
    void inACollisionTheConnectionOfTheHigherRouterIdStays(int number) {
        dial(number);
        Remote dialledByUs = rig.connect(number, rig.dials.remove().connected());
        Remote dialledByThem = rig.connect(number);
        for (Remote connection : List.of(dialledByUs, dialledByThem)) {
            connection.open(Rig.ASN);
            connection.send(Keepalive.INSTANCE);
        }
        rig.settle();
        assertThat((number < Rig.SELF ? dialledByThem : dialledByUs).farewell()).isEqualTo("cease (collision)");
        assertThat((number < Rig.SELF ? dialledByUs : dialledByThem).farewell()).isEmpty();
        assertThat(rig.stateOf(number)).isEqualTo(SessionState.ESTABLISHED);
    }

    @Test
    void aSecondConnectionLosesToAnEstablishedOne() {
        Remote first = rig.establish(1);
        assertThat(rig.establish(1).farewell()).isEqualTo("cease (collision)");
        assertThat(first.pipe.isClosed()).isFalse();
    }

    @Test
    void aPeerThatIsTakenOutOfTheConfigurationAloneLosesItsSession() {
        Remote client = rig.establish(1);
        Remote other = rig.establish(Rig.NON_CLIENT);
        other.announce(sentBy(Rig.NON_CLIENT), host(2, 1));
        rig.settle();
        rig.neighbors.remove(1);
        rig.configure(new PeerLimits(10, 10, 10));
        rig.settle();
        assertThat(other.farewell()).isEqualTo("cease (peer deconfigured)");
        assertThat(client.farewell()).isEmpty();
        assertThat(client.routes()).isEmpty();
    }

    private void dial(int number) {
        rig.neighbors.add(new Neighbor(IpPrefix.host(ip(number)), 179, Rig.ASN, Source.Kind.NON_CLIENT, true));
        rig.configure(new PeerLimits(10, 10, 10));
    }
}
