package io.leanleaf.lab.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.service.node.DrainRequest;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A customer on port p0 of several PEs, and a PE that only talks to it. */
class CustomerModelTest {
    private static final DrainRequest DRAIN = new DrainRequest(1L, null, false, null, null);
    private static final Duration ELECTION = Duration.ofSeconds(5);

    private final World world = new World();

    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("leanleaf.first-seed", 0), Integer.getInteger("leanleaf.seeds", 40));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void twoPesNeverForwardAtOnceAndTheBestEndsUpActive(int seed) {
        Random random = new Random(seed);
        IntStream.rangeClosed(0, seed % 2).forEach(_ -> world.reflector());
        List<Site<EdgeModel>> attached = List.of(attach(200), attach(100));
        Set<Site<EdgeModel>> drained = new HashSet<>();
        world.invariant = () ->
                assertThat(attached).filteredOn(pe -> pe.plane.forwards("p0")).hasSizeLessThan(2);
        world.pass(ELECTION);
        for (int step = 0; step < 40; step++) {
            Site<EdgeModel> pe = attached.get(random.nextInt(attached.size()));
            switch (random.nextInt(4)) {
                case 0 -> pe.plane.setCarrier("p0", !pe.plane.hasCarrier("p0"));
                case 1 -> setDrained(pe, drained.add(pe) || !drained.remove(pe));
                default -> world.delay(random, Duration.ofMillis(random.nextInt(200)));
            }
            world.pass(Duration.ofMillis(random.nextInt(random.nextBoolean() ? 100 : 2000)));
        }
        world.pass(ELECTION);
        assertThat(attached)
                .filteredOn(pe -> pe.plane.forwards("p0"))
                .isEqualTo(attached.stream()
                        .filter(pe -> pe.plane.hasCarrier("p0") && !drained.contains(pe))
                        .limit(1)
                        .toList());
    }

    @Test
    void aFailOverRepointsAllMacsWithoutTouchingOne() {
        Site<RelayModel> reflector = world.reflector();
        Site<EdgeModel> active = attach(200);
        Site<EdgeModel> standby = attach(100);
        Site<EdgeModel> remote = world.pe(Map.of("mac-table.mode", "full"));
        world.pass(ELECTION);
        List<MacAddress> macs =
                Stream.generate(() -> world.tenant(active, "p0").mac).limit(500).toList();
        world.pass(Duration.ZERO);
        assertThat(macs).extracting(remote.plane::vtepOf).containsOnly(active.address);

        int callsBefore = remote.plane.macCalls + reflector.plane.macCalls;
        active.plane.setCarrier("p0", false);
        world.pass(Duration.ZERO);
        assertThat(standby.plane.forwards("p0")).isTrue();
        assertThat(remote.plane.macCalls + reflector.plane.macCalls).isEqualTo(callsBefore);

        world.invariant = () -> List.of(remote, reflector)
                .forEach(holder ->
                        assertThat(macs).extracting(holder.plane::vtepOf).containsOnly(standby.address));
        world.pass(Duration.ofSeconds(15));
        assertThat(reflector.node.routes(new Query(null, null, macs.getFirst(), null, 0)))
                .extracting(Rows.Route::nextHop)
                .containsExactly(standby.toString());
    }

    private Site<EdgeModel> attach(int preference) {
        return world.pe(Map.of(
                "vpns[0].ports[0].name",
                "p0",
                "vpns[0].ports[0].customer",
                "1",
                "vpns[0].ports[0].preference",
                String.valueOf(preference)));
    }

    private static void setDrained(Site<EdgeModel> pe, boolean drained) {
        assertThat(drained ? pe.node.withdraw(DRAIN) : pe.node.restore(DRAIN))
                .startsWith(drained ? "Withdrew customer 1" : "Restored customer 1");
    }
}
