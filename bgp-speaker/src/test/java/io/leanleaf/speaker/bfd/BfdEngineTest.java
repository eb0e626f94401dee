package io.leanleaf.speaker.bfd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BfdEngineTest {
    private final SimulatedSystem.World world = new SimulatedSystem.World();
    private final SimulatedSystem a = world.add(300, 3, false);
    private final SimulatedSystem b = world.add(300, 3, false);

    private void bringUp(SimulatedSystem one, SimulatedSystem other) {
        one.pairWith(other);
        world.run(20);
        assertThat(one.up).contains(other.address);
        assertThat(other.up).contains(one.address);
    }

    @Test
    void pollsOnceAndThenSendsAtTheFastRateWithJitter() {
        bringUp(a, b);
        assertThat(a.sent).anyMatch(sent -> sent.packet().flags() == ControlPacket.POLL);
        assertThat(a.sent).anyMatch(sent -> sent.packet().flags() == ControlPacket.FINAL);
        a.sent.clear();
        world.run(10_000);
        assertThat(a.sent).allMatch(sent -> sent.packet().flags() == 0);
        assertThat(a.gaps()).allMatch(gap -> gap >= 225 && gap <= 300);
        assertThat(Set.copyOf(a.gaps())).hasSizeGreaterThan(10);
        assertThat(a.failures).isEmpty();
    }

    @Test
    void aPeerThatNeverAnswersIsAskedSlowlyAndIsNoFailure() {
        a.engine.add(a.address, b.address);
        world.run(10_000);
        assertThat(a.gaps()).isNotEmpty().allMatch(gap -> gap >= 750 && gap <= 1000);
        assertThat(a.failures).isEmpty();
    }

    @Test
    void theSlowerSideSetsTheRateAndThePeersMultiplierTheDetectionTime() {
        SimulatedSystem slow = world.add(500, 5, false);
        bringUp(a, slow);
        a.sent.clear();
        world.run(5000);
        assertThat(a.gaps()).isNotEmpty().allMatch(gap -> gap >= 375 && gap <= 500);
        slow.paused = true;
        world.run(2499 - (world.now - slow.sent.getLast().at()) / 1000);
        assertThat(a.failures).isEmpty();
        world.run(2);
        assertThat(a.failures).containsExactly(slow.address);
        assertThat(a.sent.getLast().packet().diagnostic()).isEqualTo(ControlPacket.DETECTION_TIME_EXPIRED);
        assertThat(a.sent.getLast().packet().yourDiscriminator()).isZero();
    }

    @Test
    void aOneWayLossFailsBothSidesOnceAndHeals() {
        bringUp(a, b);
        b.loses = _ -> true;
        world.run(910);
        assertThat(a.failures).containsExactly(b.address);
        assertThat(b.failures).containsExactly(a.address);
        world.run(5000);
        b.loses = _ -> false;
        world.run(2000);
        assertThat(a.up).containsExactly(b.address);
        assertThat(a.failures).hasSize(1);
    }

    @Test
    void adminDownIsNoFailure() {
        bringUp(a, b);
        b.engine.removeAll();
        world.run(5000);
        assertThat(a.up).isEmpty();
        assertThat(a.failures).isEmpty();
        assertThat(b.failures).isEmpty();
        assertThat(b.openSenders).isZero();
        b.engine.add(b.address, a.address);
        world.run(20);
        assertThat(a.up).containsExactly(b.address);
    }

    @Test
    void aSingleHopSessionIgnoresPacketsThatCrossedARouterOrCameToTheOtherPort() {
        SimulatedSystem far = world.add(300, 3, true);
        b.ttl = 254;
        far.ttl = 254;
        a.loses = _ -> true;
        a.pairWith(b);
        a.pairWith(far);
        world.run(3000);
        assertThat(a.sent).allMatch(sent -> sent.packet().state() == BfdState.DOWN);
    }

    @Test
    void aMultihopSessionTakesAnyTtlAndFollowsANeighbourToOneHop() {
        SimulatedSystem near = world.add(300, 3, true);
        SimulatedSystem far = world.add(300, 3, true);
        far.ttl = 250;
        bringUp(near, far);
        assertThat(near.sent).allMatch(SimulatedSystem.Sent::multihop);
        bringUp(near, a);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ourOwnPauseRaisesNoAlarm(boolean packetsWereKept) {
        bringUp(a, b);
        a.paused = true;
        world.run(5000);
        assertThat(b.failures).containsExactly(a.address);
        if (!packetsWereKept) {
            a.inbox.clear();
        }
        a.paused = false;
        world.run(3000);
        assertThat(a.failures).isEmpty();
        assertThat(a.up).containsExactly(b.address);
    }

    @Test
    void aPauseOfTheWholeMachineRaisesNoAlarm() {
        bringUp(a, b);
        world.now += 60_000_000;
        world.run(3000);
        assertThat(a.failures).isEmpty();
        assertThat(b.failures).isEmpty();
    }

    @Test
    void aPeerThatDiedDuringOurPauseIsStillNoticed() {
        bringUp(a, b);
        b.paused = true;
        world.now += 60_000_000;
        world.run(910);
        assertThat(a.failures).containsExactly(b.address);
    }

    @Test
    void repeatedPausesCannotHideADeadPeer() {
        bringUp(a, b);
        b.paused = true;
        for (int i = 0; i < 20; i++) {
            world.now += 400_000;
            world.run(50);
        }
        assertThat(a.failures).containsExactly(b.address);
    }

    @ParameterizedTest
    @CsvSource({"2, 300000", "0, 0"})
    void sendsNothingPeriodicToAPeerThatWantsNone(int flags, long requiredMinRx) {
        bringUp(a, b);
        b.paused = true;
        ControlPacket last = b.sent.getLast().packet();
        ControlPacket quiet = new ControlPacket(
                0, BfdState.UP, flags, 100, last.myDiscriminator(), last.yourDiscriminator(), 300_000, requiredMinRx);
        a.inbox.add(new BfdNetwork.Arrival(b.address, false, 255, quiet));
        a.sent.clear();
        world.run(3000);
        assertThat(a.sent).isEmpty();
        assertThat(a.up).containsExactly(b.address);
    }

    @Test
    void amongTwoThousandPeersOnlyTheDeadFail() {
        List<SimulatedSystem> peers =
                Stream.generate(() -> world.add(300, 3, false)).limit(2000).toList();
        peers.forEach(a::pairWith);
        world.run(200, 20);
        List<SimulatedSystem> dead = peers.subList(700, 750);
        dead.forEach(peer -> peer.paused = true);
        world.run(1200, 20);
        assertThat(a.failures)
                .containsExactlyInAnyOrderElementsOf(
                        dead.stream().map(peer -> peer.address).toList());
        assertThat(a.up).hasSize(1950);
    }
}
