package io.leanleaf.lab.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.Uplink;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CacheModelTest {
    private static final int LIMIT = 8;

    private final World world = new World();
    private final Site<RelayModel> reflector = world.reflector();
    private final Site<EdgeModel> lean =
            world.pe(Map.of("mac-table.limit", String.valueOf(LIMIT), "mac-table.idle-time", "60s"));
    private final Site<EdgeModel> other = world.pe(Map.of());

    @Test
    void underRandomUseTheCacheKeepsItsLimitAndItsLiveFlowAndEndsEmpty() {
        world.pass(Duration.ofSeconds(2));
        assertThat(lean.plane.uplink).isEqualTo(new Uplink.Relays(Set.of(reflector.address)));
        int basicPulls = pulls();
        List<MacAddress> macs =
                Stream.generate(() -> world.tenant(other, "p0").mac).limit(100).toList();
        lean.plane.sendTo("p0", macs.getFirst());
        world.pass(Duration.ZERO);

        world.invariant = () ->
                assertThat(lean.plane.entries).hasSizeLessThanOrEqualTo(LIMIT).containsKey(macs.getFirst());
        Random random = new Random(1);
        for (int step = 0; step < 500; step++) {
            lean.plane.sendTo("p0", macs.getFirst());
            lean.plane.sendTo("p0", macs.get(random.nextInt(macs.size())));
            lean.plane.sendTo("p1", Station.number(1000 + step).mac());
            world.pass(Duration.ofMillis(random.nextInt(200)));
        }
        assertThat(lean.published)
                .filteredOn(event -> event.kind() == NodeEvent.Kind.MAC_EVICTED)
                .hasSizeGreaterThan(100);

        world.invariant = () -> {};
        world.pass(Duration.ofSeconds(90));
        assertThat(lean.plane.entries).isEmpty();
        assertThat(pulls()).isEqualTo(basicPulls);
        assertThat(lean.node.routes(Query.ALL).map(Rows.Route::mac).filter(Objects::nonNull))
                .containsExactly(MacAddress.ZERO.toString());
    }

    @Test
    void aResetSessionTakesNothingOutOfTheKernel() {
        world.pass(Duration.ofSeconds(2));
        MacAddress mac = world.tenant(other, "p0").mac;
        lean.plane.sendTo("p0", mac);
        world.pass(Duration.ZERO);
        world.invariant = () -> {
            assertThat(lean.plane.vtepOf(mac)).isEqualTo(other.address);
            assertThat(lean.plane.uplink).isEqualTo(new Uplink.Relays(Set.of(reflector.address)));
            assertThat(reflector.plane.members).hasSize(2);
        };
        Random random = new Random(1);
        for (int i = 0; i < 20; i++) {
            world.reset(random);
            world.pass(Duration.ofSeconds(2));
        }

        assertThat(reflector.published)
                .filteredOn(event -> event.kind() == NodeEvent.Kind.PEER_DOWN)
                .hasSize(20);
    }

    private int pulls() {
        return reflector.node.peers().getFirst().pulls();
    }
}
