package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.OrfBlock;
import io.leanleaf.codec.message.RouteRefresh;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RouteRefreshTest {
    private static final RouteTarget VPN = RouteTarget.parse("65000:100");
    private static final RouteTarget IMPORT = RouteTarget.parse("65000:200");
    private static final String TARGETS = "0002fde800000064 0002fde8000000c8";
    private static final String PULL = "00 00000007 30 30" + TARGETS + "02 020000000001";
    private static final CpOrfEntry ENTRY =
            new CpOrfEntry(CpOrfEntry.Action.ADD, 7, 48, 48, VPN, IMPORT, 2, MacAddress.parse("02:00:00:00:00:01"));

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 9})
    void withoutFilters(int subtype) {
        Hex.assertBothWays(
                Hex.message(5, "0019 %02x 46".formatted(subtype)), RouteRefresh.marker(Family.EVPN, subtype));
    }

    @Test
    void aPull() {
        Hex.assertBothWays(Hex.message(5, "00190046 01 41 001e" + PULL), RouteRefresh.pull(List.of(ENTRY), false));
    }

    @Test
    void deferredRemovals() {
        CpOrfEntry multicast = new CpOrfEntry(CpOrfEntry.Action.REMOVE, 1, 0, 0, VPN, IMPORT, 3, MacAddress.ZERO);
        Hex.assertBothWays(
                Hex.message(5, "00190046 02 41 0019 80 40 00000001 0000" + TARGETS + "03"),
                RouteRefresh.pull(List.of(CpOrfEntry.REMOVE_ALL, multicast), true));
    }

    @Test
    void otherFiltersStayOpaque() {
        List<OrfBlock> blocks =
                List.of(new OrfBlock.Other(64, Hex.octets("c0")), new OrfBlock.Other(65, Hex.octets("0102")));
        Hex.assertBothWays(
                Hex.message(5, "00010080 01 40 0001 c0 41 0002 0102"),
                new RouteRefresh(new Family(1, 128), 0, false, blocks, null));
    }

    @Test
    void theStatedNumberOfPullsIsTheMostThatFit() {
        IntFunction<String> encode =
                count -> Hex.encode(RouteRefresh.pull(Collections.nCopies(count, ENTRY), false), CodecOptions.DEFAULT);
        assertThat(((RouteRefresh) Hex.decode(encode.apply(CpOrfEntry.MAX_PER_MESSAGE))).cpOrfEntries())
                .hasSize(135);
        assertThatIllegalArgumentException().isThrownBy(() -> encode.apply(CpOrfEntry.MAX_PER_MESSAGE + 1));
    }

    @ParameterizedTest
    @CsvSource({
        "c0, unknown action",
        "20 00000001 3030 RT 02 020000000001, DENY",
        "00 00000001 0000 RT 05, route type",
        "00 00000001 0000 RT 00, route type",
        "00 00000001 0001 RT 03, lengths",
        "00 00000001 3031 RT 02 020000000001, lengths",
        "00 00000001 302f RT 02 020000000001, lengths",
        "00 00000001 3030 RT 02 0200, lacks its MAC",
        "00 00000001, cut short"
    })
    void oneBadEntrySpoilsTheWholeMessageButNotTheSession(String entry, String problem) {
        assertIgnored("01 41" + Hex.sized(PULL + entry.replace("RT", TARGETS)), problem);
    }

    @ParameterizedTest
    @CsvSource({"03 41 0001 80, when-to-refresh", "01, cut short", "01 41 0002 80, longer than the message"})
    void soDoesBadFraming(String filters, String problem) {
        assertIgnored(filters, problem);
    }

    private static void assertIgnored(String filters, String problem) {
        RouteRefresh refresh = (RouteRefresh) Hex.decode(Hex.message(5, "00190046" + filters));
        assertThat(refresh.problem()).contains(problem);
        assertThat(refresh.orfs()).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> Hex.encode(refresh, CodecOptions.DEFAULT));
    }

    @Test
    void aMarkerWithABodyIsQuotedWhole() {
        String message = Hex.message(5, "00190146 00");
        assertThat(Hex.refusal(message)).isEqualTo(new Notification(7, 1, Hex.octets(message)));
    }
}
