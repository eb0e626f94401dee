package io.leanleaf.speaker;

import static io.leanleaf.speaker.Routes.BLUE;
import static io.leanleaf.speaker.Routes.RED;
import static io.leanleaf.speaker.Routes.host;
import static io.leanleaf.speaker.Routes.hosts;
import static io.leanleaf.speaker.Routes.ip;
import static io.leanleaf.speaker.Routes.mac;
import static io.leanleaf.speaker.Routes.multicast;
import static io.leanleaf.speaker.Routes.perSegment;
import static io.leanleaf.speaker.Routes.rd;
import static io.leanleaf.speaker.Routes.sentBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.AsPath;
import io.leanleaf.codec.attribute.Communities;
import io.leanleaf.codec.attribute.Origin;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.attribute.RawAttribute;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.community.MacMobility;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReflectionTest {
    private final Rig rig = new Rig();
    private final Remote client =
            rig.establish(1, new Capability.RouteRefresh(), new Capability.EnhancedRouteRefresh());
    private final Remote sender = rig.establish(2);

    @Test
    void reflectsAllFiveRouteTypesAndChangesOnlyWhatRfc4456Says() {
        Esi esi = Esi.ofAs(Rig.ASN, 7);
        List<EvpnRoute> routes = List.of(
                perSegment(2, esi),
                new MacIpRoute(rd(2), esi, 5, mac(1), IpAddress.parse("2001:db8::1"), 100, 4000),
                multicast(2),
                new SegmentRoute(rd(2), esi, ip(2)),
                new PrefixRoute(rd(2), Esi.ZERO, 0, IpPrefix.parse("10.0.0.0/8"), ip(9), 4000));
        Octets value = Octets.of(new byte[] {1, 2});
        PathAttributes.Builder sent =
                sentBy(2).med(7).communities(List.of(42)).largeCommunities(List.of(new LargeCommunity(1, 2, 3)));
        sender.announce(
                sent.others(List.of(new RawAttribute(0xc0, 200, value), new RawAttribute(0x80, 201, value))), routes);
        rig.settle();

        assertThat(client.received(Update.class).stream().flatMap(update -> update.announced().stream()))
                .containsExactlyInAnyOrderElementsOf(
                        routes.stream().map(route -> new Nlri.Evpn(route, 0)).toList());
        assertThat(client.held.values())
                .containsOnly(sent.originatorId(ip(2))
                        .clusterList(List.of(ip(Rig.SELF)))
                        .others(List.of(new RawAttribute(0xe0, 200, value)))
                        .build());
        assertThat(sender.routes()).isEmpty();
    }

    @Test
    void aNonClientsRouteGoesOnlyToClients() {
        Remote nonClient = rig.establish(Rig.NON_CLIENT);
        Remote otherNonClient = rig.establish(Rig.NON_CLIENT + 1);
        nonClient.announce(sentBy(Rig.NON_CLIENT), host(3, 1));
        sender.announce(sentBy(2), host(2, 2));
        rig.settle();
        assertThat(client.routes())
                .containsExactlyInAnyOrder(host(3, 1).key(), host(2, 2).key());
        assertThat(otherNonClient.routes()).containsExactly(host(2, 2).key());
    }

    static Stream<PathAttributes.Builder> loops() {
        return Stream.of(
                sentBy(2).clusterList(List.of(ip(50), ip(Rig.SELF))),
                sentBy(2).originatorId(ip(Rig.SELF)),
                sentBy(2).asPath(AsPath.EMPTY.prepend(Rig.ASN)));
    }

    @ParameterizedTest
    @MethodSource("loops")
    void aRouteThatHasBeenHereWithdrawsItsEarlierVersion(PathAttributes.Builder looped) {
        sender.announce(sentBy(2), host(2, 1));
        rig.settle();
        sender.announce(looped, host(2, 1));
        rig.settle();
        assertThat(client.routes()).isEmpty();
        assertThat(rig.speaker.table().paths()).isZero();
    }

    @Test
    void aTunnelTypeThatWouldResetOtherSessionsIsNotReflected() {
        sender.announce(sentBy(2).pmsi(Pmsi.ingressReplication(100, ip(2))), multicast(2));
        sender.announce(sentBy(2).pmsi(new Pmsi(0, 0x0a, 100, Octets.of(ip(2).toBytes()))), multicast(3));
        rig.settle();
        assertThat(client.routes()).containsExactly(multicast(2));
        assertThat(sender.farewell()).isEmpty();
    }

    @Test
    void aWithdrawalMatchesWhateverItsLabelAndEsi() {
        sender.announce(sentBy(2), host(2, 1));
        rig.settle();
        sender.withdraw(new MacIpRoute(rd(2), Esi.ofAs(1, 1), 0, mac(1), null, 0, 5));
        rig.settle();
        assertThat(client.routes()).isEmpty();
    }

    static Stream<Arguments> winnersAndLosers() {
        ExtendedCommunities moved = ExtendedCommunities.of(BLUE.bits(), new MacMobility(1, false).encode());
        return Stream.of(
                Arguments.of(sentBy(3).extendedCommunities(moved), sentBy(2).localPref(200)),
                Arguments.of(sentBy(3).localPref(200).asPath(AsPath.EMPTY.prepend(1)), sentBy(2)),
                Arguments.of(sentBy(3).origin(Origin.INCOMPLETE), sentBy(2).asPath(AsPath.EMPTY.prepend(1))),
                Arguments.of(sentBy(3).med(9), sentBy(2).origin(Origin.EGP)),
                Arguments.of(sentBy(3).med(1), sentBy(2).med(2)),
                Arguments.of(
                        sentBy(3)
                                .originatorId(ip(1))
                                .asPath(AsPath.EMPTY.prepend(1))
                                .med(9),
                        sentBy(2).asPath(AsPath.EMPTY.prepend(2)).med(1)),
                Arguments.of(
                        sentBy(3).originatorId(ip(9)),
                        sentBy(2).originatorId(ip(9)).clusterList(List.of(ip(50)))));
    }

    @ParameterizedTest
    @MethodSource("winnersAndLosers")
    void theBestPathIsSentAndTheNextTakesItsPlace(PathAttributes.Builder winner, PathAttributes.Builder loser) {
        Remote better = rig.establish(3);
        sender.announce(loser, host(9, 1));
        better.announce(winner, host(9, 1));
        rig.settle();
        assertThat(client.attributesOf(host(9, 1)).nextHop()).isEqualTo(ip(3));
        assertThat(better.routes()).isEmpty();
        better.withdraw(host(9, 1));
        rig.settle();
        assertThat(client.attributesOf(host(9, 1)).nextHop()).isEqualTo(ip(2));
        assertThat(sender.routes()).isEmpty();
    }

    @Test
    void anExternalPeerGetsOurAsAndTheSameNextHop() {
        Remote external = rig.establish(Rig.EXTERNAL);
        sender.announce(sentBy(2), host(2, 1));
        sender.announce(sentBy(2).communities(List.of(Communities.NO_EXPORT)), host(2, 2));
        external.announce(sentBy(Rig.EXTERNAL).localPref(500).asPath(AsPath.EMPTY.prepend(Rig.OTHER_ASN)), host(4, 3));
        rig.settle();
        assertThat(external.held)
                .containsOnly(Map.entry(
                        new Nlri.Evpn(host(2, 1).key(), 0),
                        sentBy(2)
                                .localPref(PathAttributes.ABSENT)
                                .asPath(AsPath.EMPTY.prepend(Rig.ASN))
                                .build()));
        assertThat(client.attributesOf(host(4, 3)))
                .isEqualTo(sentBy(Rig.EXTERNAL)
                        .asPath(AsPath.EMPTY.prepend(Rig.OTHER_ASN))
                        .build());
    }

    @Test
    void addPathGivesEveryPath() {
        Remote all = rig.establish(4, Remote.ADD_PATH);
        sender.announce(sentBy(2), host(9, 1));
        client.announce(sentBy(1), host(9, 1));
        rig.settle();
        assertThat(all.held.values()).extracting(PathAttributes::nextHop).containsExactlyInAnyOrder(ip(1), ip(2));
    }

    @Test
    void rtConstrainSendsOnlyTheTargetsAskedForAndHoldsEndOfRibUntilItKnowsThem() {
        sender.announce(sentBy(2, BLUE), host(2, 1));
        sender.announce(sentBy(2, RED), host(2, 2));
        Remote member = rig.establish(4, Remote.RT_CONSTRAIN);
        member.setMember(RED, true);
        rig.settle();
        assertThat(member.messages).doesNotContain(Update.endOfRib(Family.EVPN));
        member.send(Update.endOfRib(Family.RT_CONSTRAIN));
        rig.settle();
        assertThat(member.routes()).containsExactly(host(2, 2).key());
        assertThat(member.messages).last().isEqualTo(Update.endOfRib(Family.EVPN));
        member.setMember(RED, false);
        rig.settle();
        assertThat(member.routes()).isEmpty();
    }

    @Test
    void aRefreshResendsTheTableBetweenMarkers() {
        sender.announce(sentBy(2), hosts(2, 500));
        rig.settle();
        client.messages.clear();
        client.held.clear();
        client.send(RouteRefresh.request(Family.EVPN));
        rig.settle();
        assertThat(client.routes()).hasSize(500);
        assertThat(client.messages)
                .startsWith(RouteRefresh.marker(Family.EVPN, RouteRefresh.BEGIN))
                .endsWith(RouteRefresh.marker(Family.EVPN, RouteRefresh.END));
    }

    @Test
    void whatAPeerLeavesOutBetweenItsMarkersIsWithdrawn() {
        client.announce(sentBy(1), host(1, 1), host(1, 2));
        client.send(Update.endOfRib(Family.EVPN));
        client.send(RouteRefresh.marker(Family.EVPN, RouteRefresh.BEGIN));
        client.announce(sentBy(1), host(1, 2));
        client.send(RouteRefresh.marker(Family.EVPN, RouteRefresh.END));
        rig.settle();
        assertThat(sender.routes()).containsExactly(host(1, 2).key());
    }

    @Test
    void extendedMessagesGoOnlyToThoseWhoTakeThem() {
        Remote wide = rig.establish(3, new Capability.ExtendedMessage());
        Remote alsoWide = rig.establish(4, new Capability.ExtendedMessage());
        wide.announce(sentBy(3), host(3, 1));
        rig.settle();
        wide.announce(sentBy(3).others(List.of(new RawAttribute(0xc0, 200, Octets.of(new byte[5000])))), host(3, 1));
        rig.settle();
        assertThat(alsoWide.attributesOf(host(3, 1)).others()).hasSize(1);
        assertThat(client.routes()).isEmpty();
    }

    @Test
    void anUpdateIsEncodedOnceForAllPeers() {
        List<Remote> clients = IntStream.range(10, 60)
                .mapToObj(number -> rig.establish(number))
                .toList();
        sender.announce(sentBy(2), hosts(2, 100));
        rig.settle();
        assertThat(clients).allSatisfy(each -> assertThat(each.routes()).hasSize(100));
        assertThat(rig.speaker.output().blocksEncoded()).isEqualTo(1);
    }
}
