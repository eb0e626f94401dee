package io.leanleaf.lab.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.leanleaf.codec.address.MacAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The check that the benchmark rests on: one client's script is played to another's table, whole or damaged. */
class ClientTableTest {
    private static final Workload WORKLOAD = Workload.reflection(3, 120, 50, 4);

    @Test
    void holdsEachRouteOnceUntilItIsWithdrawn() {
        ClientTable table = new ClientTable(WORKLOAD, 0);
        play(new Script(WORKLOAD, 1).announcements(), table);
        play(new Script(WORKLOAD, 1).announcements(), table);
        assertThat(table.held()).isEqualTo(120);
        play(new Script(WORKLOAD, 2).announcements(), table);
        assertThat(table.held()).isEqualTo(WORKLOAD.expected());
        play(new Script(WORKLOAD, 1).withdrawals(), table);
        play(new Script(WORKLOAD, 1).withdrawals(), table);
        assertThat(table.held()).isEqualTo(120);
    }

    @Test
    void refusesAChangeToAnyBitOfTheRouteItsNextHopOrItsTarget() {
        Workload one = Workload.reflection(3, 1, 1, 1);
        int length = new Script(one, 1).announcements().remaining();
        int target = length - 16;
        int route = target - 3 - one.routeLength();
        int nextHop = route - 5;
        int[] octets = Stream.of(
                        IntStream.range(nextHop, nextHop + 4),
                        IntStream.range(route, route + one.routeLength()),
                        IntStream.range(target, target + 8))
                .flatMapToInt(range -> range)
                .toArray();
        for (int octet : octets) {
            for (int bit = 0; bit < 8; bit++) {
                ByteBuffer update = new Script(one, 1).announcements();
                update.put(octet, (byte) (update.get(octet) ^ 1 << bit));
                assertThatThrownBy(() -> play(update, new ClientTable(one, 0)), "bit %d of octet %d", bit, octet)
                        .hasMessageContaining("wrong route");
            }
        }
    }

    @Test
    void refusesItsOwnRoutesWithoutItsOriginatorId() {
        assertThatThrownBy(() -> play(new Script(WORKLOAD, 0).announcements(), new ClientTable(WORKLOAD, 0)))
                .hasMessageContaining("wrong route");
    }

    @Test
    void aPeOnDemandExpectsExactlyWhatItPulls() {
        Workload pes = Workload.pes(Workload.Kind.ON_DEMAND_PE, 4, 5, 11);
        for (int pe = 0; pe < pes.clients(); pe++) {
            Map<Integer, Long> expected = new HashMap<>();
            for (MacAddress mac : pes.sample(pes.total())) {
                int slot = pes.slot(pe, Workload.clientOf(mac.bits()), Workload.indexOf(mac.bits()));
                assertThat(slot < 0 ? null : expected.put(slot, mac.bits())).isNull();
            }
            assertThat(expected).hasSize(pes.pulls());
            for (int pull = 0; pull < pes.pulls(); pull++) {
                assertThat(expected).containsEntry(pull, pes.pulledMac(pe, pull));
            }
        }
    }

    private static void play(ByteBuffer messages, ClientTable table) {
        for (int at = 0; at < messages.limit(); at += Wire.wholeLength(messages, at)) {
            table.apply(messages, at);
        }
    }
}
