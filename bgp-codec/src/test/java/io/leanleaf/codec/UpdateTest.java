package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.Aggregator;
import io.leanleaf.codec.attribute.AsPath;
import io.leanleaf.codec.attribute.Communities;
import io.leanleaf.codec.attribute.Origin;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.attribute.RawAttribute;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.evpn.UnknownRoute;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Update;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class UpdateTest {
    private static final String RD_HEX = "0001c00002010064";
    private static final String ESI_HEX = "03020000000001000007";
    private static final String V6_HEX = "20010db8000000000000000000000001";
    private static final String MULTICAST_HEX = "03 11" + RD_HEX + "00000000 20 c0000201";
    private static final String REACH = "900e" + Hex.sized("001946 04 c0000201 00" + MULTICAST_HEX);
    private static final RouteDistinguisher RD = RouteDistinguisher.parse("192.0.2.1:100");
    private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:01");
    private static final Esi ESI = Esi.ofMac(MAC, 7);
    private static final IpAddress V4 = IpAddress.parse("192.0.2.1");
    private static final IpAddress V6 = IpAddress.parse("2001:db8::1");
    private static final List<Nlri> MULTICAST = List.of(new Nlri.Evpn(new MulticastRoute(RD, 0, V4), 0));
    private static final CodecOptions OLD_SPEAKER = new CodecOptions(false, false, 4096, false);

    static Stream<Arguments> routes() {
        String head = RD_HEX + ESI_HEX;
        return Stream.of(
                Arguments.of("01 19" + head + "ffffffff 000000", new AutoDiscoveryRoute(RD, ESI, -1, 0)),
                Arguments.of(
                        "02 21" + head + "00000005 30 020000000001 00 ffffff",
                        new MacIpRoute(RD, ESI, 5, MAC, null, Vni.MAX, -1)),
                Arguments.of(
                        "02 25" + head + "00000000 30 020000000001 20 c0000201 000064",
                        new MacIpRoute(RD, ESI, 0, MAC, V4, 100, -1)),
                Arguments.of(
                        "02 34" + head + "00000000 30 020000000001 80" + V6_HEX + "000064 0000c8",
                        new MacIpRoute(RD, ESI, 0, MAC, V6, 100, 200)),
                Arguments.of("03 1d" + RD_HEX + "00000009 80" + V6_HEX, new MulticastRoute(RD, 9, V6)),
                Arguments.of("04 17" + head + "20 c0000201", new SegmentRoute(RD, ESI, V4)),
                Arguments.of("04 23" + head + "80" + V6_HEX, new SegmentRoute(RD, ESI, V6)),
                Arguments.of(
                        "05 22" + head + "00000000 18 0a000100 c0000201 000064",
                        new PrefixRoute(RD, ESI, 0, IpPrefix.parse("10.0.1.0/24"), V4, 100)),
                Arguments.of(
                        "05 3a" + head + "00000000 80" + V6_HEX + "00".repeat(16) + "000064",
                        new PrefixRoute(RD, ESI, 0, IpPrefix.host(V6), IpAddress.ANY_V6, 100)),
                Arguments.of("0b 02 abcd", new UnknownRoute(11, Hex.octets("abcd"))));
    }

    @ParameterizedTest
    @MethodSource
    void routes(String hex, EvpnRoute route) {
        Hex.assertBothWays(
                Hex.update("900e" + Hex.sized("001946 10" + V6_HEX + "00" + hex), "40010100 400200"),
                Update.announce(PathAttributes.builder().nextHop(V6).build(), List.of(new Nlri.Evpn(route, 0))));
        Hex.assertBothWays(
                Hex.update("900f" + Hex.sized("001946 00000009" + hex)),
                Update.withdraw(List.of(new Nlri.Evpn(route, 9))),
                new CodecOptions(true, true, 4096, false));
    }

    @Test
    void everyAttribute() {
        PathAttributes attributes = PathAttributes.builder()
                .nextHop(V4)
                .origin(Origin.INCOMPLETE)
                .asPath(new AsPath(List.of(new AsPath.Segment(AsPath.Kind.SET, List.of(1L, 2L))))
                        .prepend(4_200_000_000L))
                .med(0xffff_ffffL)
                .localPref(100)
                .aggregator(new Aggregator(65_000, V4))
                .communities(List.of(Communities.NO_EXPORT))
                .originatorId(V4)
                .clusterList(List.of(IpAddress.v4(1), IpAddress.v4(2)))
                .extendedCommunities(ExtendedCommunities.of(
                        RouteTarget.of(65_000, 100).bits(), ExtendedCommunities.VXLAN_ENCAPSULATION))
                .pmsi(Pmsi.ingressReplication(100, V4))
                .largeCommunities(List.of(new LargeCommunity(65_000, 1, -1)))
                .others(List.of(
                        new RawAttribute(0x40, 6, Octets.EMPTY),
                        new RawAttribute(0x80, 26, Hex.octets("01")),
                        new RawAttribute(0xc0, 200, Octets.of(new byte[256]))))
                .build();
        Hex.assertBothWays(Hex.update(REACH, """
                400101 02  400210 0201 fa56ea00 0102 00000001 00000002  800404 ffffffff  400504 00000064  400600
                c00708 0000fde8 c0000201  c00804 ffffff01  800904 c0000201  800a08 00000001 00000002
                c01010 0002fde800000064 030c000000000008  c01609 00 06 000064 c0000201  801a01 01
                c0200c 0000fde8 00000001 ffffffff  d0c80100""", "00".repeat(256)), Update.announce(attributes, MULTICAST));
        assertThat(attributes.forPropagation().others())
                .extracting(RawAttribute::type, RawAttribute::flags)
                .containsExactly(tuple(6, 0x40), tuple(200, 0xe0));
    }

    @Test
    void wideAsNumbersPassAnOldSpeaker() {
        PathAttributes attributes = PathAttributes.builder()
                .nextHop(V4)
                .asPath(AsPath.EMPTY.prepend(70_000).prepend(1))
                .aggregator(new Aggregator(70_000, V4))
                .build();
        Hex.assertBothWays(
                Hex.update(
                        REACH,
                        "40010100 400206 0202 0001 5ba0 c00706 5ba0 c0000201 c0110a 0202 00000001 00011170 c01208 00011170 c0000201"),
                Update.announce(attributes, MULTICAST),
                OLD_SPEAKER);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "an old speaker prepended, 400206 0202 0001 5ba0 c01106 0201 00011170, 1 70000",
        "the wide path is too long, 400204 0201 5ba0 c0110a 0202 00000001 00011170, 23456",
        "an old speaker aggregated, 400204 0201 5ba0 c00706 0001 c0000201 c01106 0201 00011170 c01208 00011170 c0000201, 23456"
    })
    void mergesTheTwoPaths(String name, String attributes, String numbers) {
        Update update = (Update) Hex.decode(Hex.update(REACH, "40010100", attributes), OLD_SPEAKER);
        assertThat(update.attributes().asPath().segments().stream()
                        .flatMap(segment -> segment.numbers().stream())
                        .map(String::valueOf))
                .as(name)
                .containsExactly(numbers.split(" ", -1));
    }

    @Test
    void endOfRib() {
        Hex.assertBothWays(Hex.update("800f03 001946"), Update.endOfRib(Family.EVPN));
        Hex.assertBothWays(Hex.update(), Update.endOfRib(Family.IPV4_UNICAST));
        Hex.assertBothWays(Hex.update("40010100 400200"), Update.withdraw(List.of()));
    }

    @Test
    void routeTargetMemberships() {
        RouteTarget target = RouteTarget.of(65_000, 100);
        Nlri.Membership all = new Nlri.Membership(0, 0, 0);
        Nlri.Membership ofAs = new Nlri.Membership(64, 65_000, 0x0002fde8_00000000L);
        Nlri.Membership one = new Nlri.Membership(96, 65_000, target.bits());
        Hex.assertBothWays(
                Hex.update("900f" + Hex.sized("000184 00 40 0000fde8 0002fde8 60 0000fde8 0002fde800000064")),
                Update.withdraw(List.of(all, ofAs, one)));
        assertThat(List.of(all, ofAs, one)).allMatch(membership -> membership.matches(target));
        assertThat(Stream.of(all, ofAs, one).filter(membership -> membership.matches(RouteTarget.of(65_000, 101))))
                .containsExactly(all, ofAs);
        assertThat(ofAs.matches(RouteTarget.of(65_001, 100))).isFalse();
    }

    @Test
    void otherFamiliesStayOpaque() {
        PathAttributes attributes = PathAttributes.builder()
                .others(List.of(new RawAttribute(0x40, 3, Hex.octets("c0000201"))))
                .build();
        List<Nlri> announced = List.of(
                new Nlri.Opaque(new Family(2, 1), Hex.octets(V6_HEX), Hex.octets("102001")),
                new Nlri.Classic(Hex.octets("080a")));
        Hex.assertBothWays(
                Hex.message(
                        2,
                        "0002 080b"
                                + Hex.sized("900e" + Hex.sized("000201 10" + V6_HEX + "00 102001")
                                        + "40010100 400200 400304c0000201")
                                + "080a"),
                new Update(attributes, announced, List.of(new Nlri.Classic(Hex.octets("080b"))), null, List.of()));
    }

    @Test
    void ofTwoIpv6NextHopsTheGlobalOneCounts() {
        String reach = "900e" + Hex.sized("001946 20" + V6_HEX + "fe80" + "01".repeat(14) + "00" + MULTICAST_HEX);
        assertThat(((Update) Hex.decode(Hex.update("40010100 400200", reach)))
                        .attributes()
                        .nextHop())
                .isEqualTo(V6);
    }

    @Test
    void aKeyLeavesOutLabelsAndWhereItCanTheSegment() {
        IpPrefix prefix = IpPrefix.parse("10.0.0.0/8");
        assertThat(new MacIpRoute(RD, ESI, 0, MAC, V4, 100, 200).key())
                .isEqualTo(new MacIpRoute(RD, Esi.ZERO, 0, MAC, V4, 0, -1).key())
                .isNotEqualTo(new MacIpRoute(RD, ESI, 0, MAC, null, 100, 200).key());
        assertThat(new PrefixRoute(RD, ESI, 0, prefix, V4, 100).key())
                .isEqualTo(new PrefixRoute(RD, Esi.ZERO, 0, prefix, IpAddress.ANY_V4, 1).key());
        assertThat(new AutoDiscoveryRoute(RD, ESI, 0, 100).key())
                .isEqualTo(new AutoDiscoveryRoute(RD, ESI, 0, 0).key())
                .isNotEqualTo(new AutoDiscoveryRoute(RD, Esi.ZERO, 0, 100).key());
    }
}
