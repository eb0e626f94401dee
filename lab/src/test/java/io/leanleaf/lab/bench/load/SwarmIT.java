package io.leanleaf.lab.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The benchmark's verdict on our reflector's tables, when they are right and when they are not. */
class SwarmIT extends Scenario {
    private static final Workload THREE = Workload.reflection(3, 200, 50, 2);
    private static final Workload FOUR = Workload.reflection(4, 200, 50, 2);

    private Daemon rr;
    private Machine load;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        rr.config().set("bgp.clients", List.of(Workload.NETWORK));
        load = fabric.machine("load");
        Swarm.host(load, rr);
    }

    @BeforeEach
    void awaitNoClients() {
        Wait.until(
                "the last test's clients are gone",
                () -> rr.peers().stream().noneMatch(peer -> peer.state().equals("established") || peer.routes() > 0));
    }

    @Test
    void passesPlainReflection() {
        try (Swarm swarm = new Swarm(THREE, load, rr.address())) {
            swarm.announce(Wait.DEADLINE);
            assertThat(swarm.bytesReceived()).isGreaterThan(THREE.fullReflectionBytes());
            swarm.withdraw(Wait.DEADLINE);
            swarm.confirm();
        }
    }

    @Test
    @Order(LAST)
    void passesPullsAndTheDefaultRoute() {
        Workload pes = Workload.pes(Workload.Kind.ON_DEMAND_PE, 3, 500, 10);
        try (Swarm swarm = new Swarm(pes, load, rr.address())) {
            swarm.announce(Wait.DEADLINE);
            swarm.awaitDefaultRoute(Wait.DEADLINE);
            swarm.confirm();
            assertThat(swarm.bytesReceived()).isLessThan(pes.fullReflectionBytes());
        }
    }

    @Test
    void failsForAMissingRoute() {
        try (Swarm swarm = new Swarm(FOUR, IntStream.range(0, 3), load, rr.address())) {
            assertThatThrownBy(() -> swarm.announce(Duration.ofSeconds(1))).hasMessageContaining("routes, not 600");
        }
    }

    @Test
    void failsForAStrayRoute() {
        try (Swarm swarm = new Swarm(THREE, load, rr.address());
                Swarm stranger = new Swarm(FOUR, IntStream.of(3), load, rr.address())) {
            swarm.announce(Wait.DEADLINE);
            stranger.announce(Wait.DEADLINE);
            Wait.eventually(() -> assertThatThrownBy(swarm::confirm).hasMessageContaining("got a wrong route"));
        }
    }
}
