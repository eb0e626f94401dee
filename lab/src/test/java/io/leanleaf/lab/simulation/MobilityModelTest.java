package io.leanleaf.lab.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random moves, departures, misses and delays. The reference model is the truth: where each tenant is, with which IP. */
class MobilityModelTest {
    private static final int STEPS = 60;

    private final World world = new World();
    /** Those whose last move, of place or of address, came with an announcement. */
    private final Set<World.Tenant> announced = new HashSet<>();

    private Random random;

    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("leanleaf.first-seed", 0), Integer.getInteger("leanleaf.seeds", 60));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyTableEndsWithTheTruth(int seed) {
        random = new Random(seed);
        IntStream.rangeClosed(0, seed % 2).forEach(_ -> world.reflector());
        for (String mode : List.of("on-demand", "on-demand", "on-demand", "conversational", "full")) {
            world.pe(Map.of("mac-table.mode", mode, "hosts.duplicate-moves", "1000", "hosts.ageing-time", "20s"));
        }
        world.pass(Duration.ofSeconds(2));
        for (int i = 0; i < 4; i++) {
            World.Tenant tenant = world.tenant(any(world.pes), any(EdgeModel.PORTS));
            if (i < 3) {
                tenant.ip = Station.number(1 + i).ip(i == 0);
                tenant.send(Frames.announcement(tenant.mac, tenant.ip));
            }
        }
        for (int step = 0; step < STEPS; step++) {
            act(any(world.tenants));
            world.pass(Duration.ofMillis(random.nextInt(4) == 0 ? random.nextInt(3000) : random.nextInt(50)));
        }

        // With no address to be probed at, a host shows where it is only by sending.
        world.pass(Duration.ofSeconds(2));
        world.tenants.stream()
                .filter(tenant -> tenant.pe != null && (tenant.ip == null || !announced.contains(tenant)))
                .forEach(this::announce);
        world.pass(Duration.ofSeconds(1));
        world.tenants.stream().filter(tenant -> tenant.pe != null).forEach(this::checkPlace);

        // A host that left in silence, like an address given up in silence, goes by ageing.
        world.tenants.stream().filter(tenant -> tenant.pe == null).forEach(this::ageOut);
        world.pass(Duration.ofSeconds(15));
        world.tenants.forEach(this::checkPlace);
        checkBindings();
    }

    private void act(World.Tenant tenant) {
        int dice = random.nextInt(100);
        if (dice < 35) {
            if (random.nextBoolean()) {
                ageOut(tenant);
            }
            tenant.pe = any(world.pes);
            tenant.port = any(EdgeModel.PORTS);
            if (random.nextBoolean()) {
                announce(tenant);
            } else {
                announced.remove(tenant);
                tenant.send(Frames.rarp(tenant.mac));
            }
        } else if (dice < 45) {
            swapAddresses(tenant, any(world.tenants));
        } else if (dice < 50) {
            ageOut(tenant);
            tenant.pe = null;
        } else if (dice < 70) {
            any(world.pes).plane.sendTo("p0", tenant.mac);
        } else {
            world.delay(random, Duration.ofMillis(random.nextInt(800)));
        }
    }

    private void swapAddresses(World.Tenant one, World.Tenant other) {
        IpAddress ip = one.ip;
        one.ip = other.ip;
        other.ip = ip;
        Stream.of(one, other).filter(tenant -> tenant.pe != null).forEach(this::announce);
    }

    private void announce(World.Tenant tenant) {
        announced.add(tenant);
        tenant.send(tenant.ip == null ? Frames.hello(tenant.mac) : Frames.announcement(tenant.mac, tenant.ip));
    }

    private void ageOut(World.Tenant tenant) {
        world.pes.forEach(pe -> EdgeModel.PORTS.forEach(port -> pe.plane.forget(port, tenant.mac)));
    }

    private void checkPlace(World.Tenant tenant) {
        IpAddress truth = tenant.pe == null ? null : tenant.pe.address;
        for (Site<RelayModel> reflector : world.reflectors) {
            assertThat(reflector.plane.vtepOf(tenant.mac))
                    .as("%s on reflector %s", tenant.mac, reflector)
                    .isEqualTo(truth);
            assertThat(reflector
                            .node
                            .routes(new Query(null, null, tenant.mac, null, 0))
                            .map(Rows.Route::nextHop))
                    .as("routes of %s", tenant.mac)
                    .allMatch(String.valueOf(truth)::equals);
        }
        for (Site<EdgeModel> pe : world.pes) {
            boolean owner = pe == tenant.pe;
            assertThat(pe.plane.learnt.get(tenant.mac))
                    .as("port of %s on %s", tenant.mac, pe)
                    .isEqualTo(owner ? tenant.port : null);
            if (owner || pe.plane.entries.containsKey(tenant.mac) || pe == world.pes.getLast()) {
                assertThat(pe.plane.vtepOf(tenant.mac))
                        .as("%s on %s", tenant.mac, pe)
                        .isEqualTo(owner ? null : truth);
            }
        }
    }

    private void checkBindings() {
        Map<IpAddress, MacAddress> truth = world.tenants.stream()
                .filter(tenant -> tenant.pe != null && tenant.ip != null)
                .collect(Collectors.toMap(tenant -> tenant.ip, tenant -> tenant.mac));
        world.reflectors.forEach(reflector -> assertThat(reflector.plane.bindings)
                .as("bindings on %s", reflector)
                .isEqualTo(truth));
        world.pes.forEach(pe -> assertThat(pe.plane.bindings.entrySet())
                .as("bindings on %s", pe)
                .isSubsetOf(truth.entrySet()));
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
