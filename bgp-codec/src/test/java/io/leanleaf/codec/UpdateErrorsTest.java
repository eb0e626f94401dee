package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Update;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each error costs (RFC 7606). In the tables, REACH is a good MP_REACH_NLRI and BASE a good ORIGIN and AS_PATH. */
class UpdateErrorsTest {
    private static final String RD = "0001c00002010064";
    private static final String ROUTE = "0311" + RD + "00000000 20 c0000201";
    private static final String REACH = "800e1c 001946 04 c0000201 00" + ROUTE;
    private static final Update GOOD = decode("REACH BASE");

    private static String message(String attributes) {
        return Hex.update(attributes
                .replace("REACH", REACH)
                .replace("BASE", "40010100 400200")
                .replace("ROUTE", ROUTE));
    }

    private static Update decode(String attributes) {
        return (Update) Hex.decode(message(attributes));
    }

    @ParameterizedTest
    @CsvSource({
        "REACH 400200, ORIGIN is missing",
        "REACH 40010100, AS_PATH is missing",
        "REACH 4001020000 400200, ORIGIN",
        "40010103 400200 REACH, ORIGIN",
        "REACH c0010100 400200, flags",
        "REACH BASE 400404 00000001, flags",
        "REACH BASE 800600, flags",
        "REACH BASE 400708 0000fde8 c0000201, flags",
        "REACH 40010100 400206 0501 00000001, AS_PATH",
        "REACH 40010100 400202 0200, AS_PATH",
        "REACH 40010100 400206 0202 00000001, AS_PATH",
        "REACH 40010100 400207 0201 00000001 02, AS_PATH",
        "REACH 40010100 400206 0201 00000000, AS 0",
        "REACH BASE 400303 000000, NEXT_HOP",
        "REACH BASE 800403 000000, MED",
        "REACH BASE 400500, LOCAL_PREF",
        "REACH BASE c00800, COMMUNITIES",
        "REACH BASE c00805 0000000000, COMMUNITIES",
        "REACH BASE 800905 0000000000, ORIGINATOR_ID",
        "REACH BASE 800a00, CLUSTER_LIST",
        "REACH BASE 800a02 0000, CLUSTER_LIST",
        "REACH BASE c01000, EXTENDED_COMMUNITIES",
        "REACH BASE c01004 00000000, EXTENDED_COMMUNITIES",
        "REACH BASE c01908 0000000000000000, IPV6_EXTENDED_COMMUNITIES",
        "REACH BASE c02008 0000000000000000, LARGE_COMMUNITIES",
        "REACH BASE c01604 00060000, PMSI_TUNNEL",
        "REACH BASE c01608 0006000064 c00002, PMSI_TUNNEL",
        "REACH BASE c0c805 00, overruns",
        "REACH BASE c0c8, cut short",
        "REACH BASE d0c800, cut short",
        "REACH BASE 40060100 800400, MED"
    })
    void treatsAsWithdrawal(String attributes, String problem) {
        Update update = decode(attributes);
        assertThat(update.announced()).isEmpty();
        assertThat(update.withdrawn()).hasSize(1).isEqualTo(GOOD.announced());
        assertThat(update.problems().getLast()).contains(problem);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "40060100",
                "c00706 fde8 c0000201",
                "c00708 00000000 c0000201",
                "c01101 02",
                "401106 0201 00000001",
                "c01200"
            })
    void discardsTheAttribute(String attribute) {
        Update update = decode("REACH BASE" + attribute);
        assertThat(update.problems()).hasSize(1);
        assertThat(Update.announce(update.attributes(), update.announced())).isEqualTo(GOOD);
    }

    @ParameterizedTest
    @ValueSource(strings = {"400504 00000064", "400500", "800904 c0000201", "800900", "800a04 c0000201", "800a00"})
    void dropsWhatAnotherAsMayNotSay(String attribute) {
        assertThat(Hex.decode(message("REACH BASE" + attribute), new CodecOptions(true, false, 4096, true)))
                .isEqualTo(GOOD);
    }

    @Test
    void keepsTheFirstOfARepeat() {
        assertThat(decode("REACH BASE 40010102 400100")).isEqualTo(GOOD);
        assertThat(decode("REACH BASE c02018" + "000000010000000200000003".repeat(2))
                        .attributes()
                        .largeCommunities())
                .containsExactly(new LargeCommunity(1, 2, 3));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REACH BASE REACH",
                "800f03 001946 800f03 001946",
                "BASE 800e20 001946",
                "800f16 001946 ROUTE 40010103",
                "c0c8ff REACH BASE"
            })
    void endsTheSessionWhenRoutesMayBeHidden(String attributes) {
        assertThat(Hex.refusal(message(attributes))).isEqualTo(Notification.of(3, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0005 0000", "0002 0000", "0000 0001"})
    void endsTheSessionWhenASectionOverruns(String body) {
        assertThat(Hex.refusal(Hex.message(2, body))).isEqualTo(Notification.of(3, 1));
    }

    @ParameterizedTest
    @CsvSource({
        "40c801 00, 2",
        "c00f03 001946, 9",
        "800f02 0019, 9",
        "800e04 00194600, 9",
        "800e08 001946 03 c00002 00, 9",
        "800e08 001946 04 c0000201, 9",
        "800f04 001946 03, 9",
        "800f06 001946 0311 00, 9",
        "800f06 001946 0101 00, 9",
        "800f16 001946 0311 0001c00002010064 00000000 80 c0000201, 9",
        "800f26 001946 0221 0001c00002010064 00000000000000000000 00000000 30 020000000001 20 000064, 9",
        "800f27 001946 0522 0001c00002010064 00000000000000000000 00000000 21 0a000000 00000000 000064, 9",
        "800f06 000184 10 0000, 9",
        "800f11 000184 61 00000000000000000000000000, 9",
        "800f06 000184 60 0000, 9"
    })
    void endsTheSessionAndQuotesTheAttribute(String attribute, int subcode) {
        assertThat(Hex.refusal(message("40010103 400200" + attribute)))
                .isEqualTo(new Notification(3, subcode, Hex.octets(attribute)));
    }

    @Test
    void theLongestQuoteStillFitsAHardReset() {
        String message = Hex.update("50c8" + Hex.sized("00".repeat(60_000)));
        BgpException error = catchThrowableOfType(
                BgpException.class, () -> Hex.decode(message, new CodecOptions(true, false, 65_535, false)));
        assertThat(Hex.bytes(Hex.encode(error.notification().asHardReset(), CodecOptions.DEFAULT)))
                .hasSize(4096);
    }

    @Test
    void opaqueRoutesAreWithdrawnToo() {
        Update update = (Update) Hex.decode(
                Hex.message(2, "0000" + Hex.sized("800e0b 000102 04 c0000201 00 080a 40010100 400200") + "080b"));
        assertThat(update.problems()).containsExactly("NEXT_HOP is missing");
        assertThat(update.withdrawn())
                .containsExactly(
                        new Nlri.Opaque(new Family(1, 2), Octets.EMPTY, Hex.octets("080a")),
                        new Nlri.Classic(Hex.octets("080b")));
    }
}
