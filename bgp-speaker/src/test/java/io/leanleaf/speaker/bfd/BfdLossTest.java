package io.leanleaf.speaker.bfd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BfdLossTest {
    @Property(tries = 40, seed = "5880")
    void comesUpAndStaysUpAfterAnyPatternOfLoss(@ForAll long seed) {
        Random random = new Random(seed);
        SimulatedSystem.World lossy = new SimulatedSystem.World();
        SimulatedSystem one = lossy.add(random.nextInt(200, 1500), random.nextInt(1, 6), false);
        SimulatedSystem other = lossy.add(random.nextInt(200, 1500), random.nextInt(1, 6), false);
        one.loses = _ -> random.nextBoolean();
        other.loses = one.loses;
        one.pairWith(other);
        lossy.run(20_000, 5);
        one.loses = _ -> false;
        other.loses = one.loses;
        lossy.run(10_000, 5);
        one.failures.clear();
        lossy.run(10_000, 5);
        assertThat(one.failures).isEmpty();
        assertThat(one.up).containsExactly(other.address);
        assertThat(other.up).containsExactly(one.address);
    }
}
