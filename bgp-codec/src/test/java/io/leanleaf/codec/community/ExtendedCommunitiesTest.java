package io.leanleaf.codec.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.Esi;
import java.util.HexFormat;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExtendedCommunitiesTest {
    private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:01");

    private static <T> void assertBothWays(
            long bits, T value, ToLongFunction<T> encode, Function<ExtendedCommunities, T> find) {
        assertThat(encode.applyAsLong(value)).isEqualTo(bits);
        assertThat(find.apply(ExtendedCommunities.of(ExtendedCommunities.CP_ORF, bits)))
                .isEqualTo(value);
        assertThat(find.apply(ExtendedCommunities.of(ExtendedCommunities.CP_ORF)))
                .isNull();
    }

    @Test
    void theEvpnCommunities() {
        assertBothWays(
                0x0600_0100_ffff_fffeL,
                new MacMobility(0xffff_fffeL, true),
                MacMobility::encode,
                ExtendedCommunities::macMobility);
        assertBothWays(
                0x0601_0100_0000_0064L, new EsiLabel(true, 100), EsiLabel::encode, ExtendedCommunities::esiLabel);
        assertBothWays(
                0x0602_0200_0000_0001L,
                RouteTarget.esImport(Esi.ofMac(MAC, 7)),
                RouteTarget::bits,
                ExtendedCommunities::esImport);
        assertBothWays(0x0603_0200_0000_0001L, new RouterMac(MAC), RouterMac::encode, ExtendedCommunities::routerMac);
        assertBothWays(
                0x0606_0280_0000_00c8L,
                new DfElection(2, true, false, 200),
                DfElection::encode,
                ExtendedCommunities::dfElection);
        assertBothWays(
                0x0606_0040_0000_ffffL,
                new DfElection(0, false, true, 65_535),
                DfElection::encode,
                ExtendedCommunities::dfElection);
        assertBothWays(
                0x0608_0900_0000_0000L,
                new ArpNdFlags(true, false, true),
                ArpNdFlags::encode,
                ExtendedCommunities::arpNdFlags);
        assertBothWays(
                0x0608_0200_0000_0000L,
                new ArpNdFlags(false, true, false),
                ArpNdFlags::encode,
                ExtendedCommunities::arpNdFlags);
    }

    @ParameterizedTest
    @CsvSource({
        "65000:4294967295, 0002fde8ffffffff, 65000:4294967295",
        "192.0.2.1:100, 0102c00002010064, 192.0.2.1:100",
        "4200000000:100, 0202fa56ea000064, 4200000000:100",
        "1.10:100, 02020001000a0064, 65546:100"
    })
    void routeTargets(String text, String hex, String shown) {
        RouteTarget target = RouteTarget.parse(text);
        assertThat(target)
                .isEqualTo(new RouteTarget(HexFormat.fromHexDigitsToLong(hex)))
                .hasToString(shown);
        assertThat(ExtendedCommunities.of(0x0003_0000_0000_0001L, 0x0602L << 48, 0x8002L << 48, target.bits())
                        .routeTargets())
                .containsExactly(target);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "100", "65536:65536", "1:4294967296", "192.0.2.1:65536", "1.65536:1", "-1:1", "256.0.0.1:1"})
    void refusesRouteTargetsThatDoNotFit(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> RouteTarget.parse(text));
    }

    @Test
    void addsOnceAndKeepsOnlyTheTransitiveForAnotherAs() {
        assertThat(ExtendedCommunities.of(0x4004L << 48).with(2).with(2).transitiveOnly())
                .isEqualTo(ExtendedCommunities.of(2));
    }
}
