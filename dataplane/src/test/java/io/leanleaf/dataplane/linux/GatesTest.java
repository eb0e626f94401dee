package io.leanleaf.dataplane.linux;

import static io.leanleaf.dataplane.linux.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.SourceFilter;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class GatesTest extends FabricTestBase {
    @Test
    void holdReportsAStrangerAndPassesItOnceItIsAHost() {
        pe1.state(plane -> plane.putVpn(VNI, Gate.HOLD, null));
        assertDelivered(send(a, NOBODY, MacAddress.BROADCAST));
        pe1.awaitEvent(new KernelEvent.UnknownSource(VNI, "a", NOBODY));

        pe1.state(plane -> plane.putHost("a", NOBODY));
        assertDelivered(send(a, NOBODY, MacAddress.BROADCAST), beside, b);

        pe1.state(plane -> plane.denySource("a", NOBODY));
        assertDelivered(send(a, NOBODY, MacAddress.BROADCAST));
    }

    @Test
    void relayFirstLeavesAStrangerToTheRelayEvenForACachedDestination() {
        pe1.state(plane -> {
            plane.putVpn(VNI, Gate.RELAY_FIRST, null);
            plane.setProbationRelay(VNI, relay.vtep);
            plane.putMac(VNI, b.mac, pe2.vtep);
        });
        assertDelivered(send(a, NOBODY, b.mac), b);
        assertDelivered(send(a, NOBODY, beside.mac), beside);
        assertDelivered(send(a, NOBODY, MacAddress.BROADCAST), beside, b);
        pe1.awaitEvent(new KernelEvent.UnknownSource(VNI, "a", NOBODY));

        relay.state(plane ->
                plane.setSourceFilter(VNI, new SourceFilter(Map.of(NOBODY, pe2.vtep), false, Set.of(), Set.of())));
        assertDelivered(send(a, NOBODY, b.mac));
        assertDelivered(send(a, MacAddress.BROADCAST), beside, b);

        pe1.state(plane -> plane.putVpn(VNI, Gate.OPEN, null));
        assertThat(pe1.sh("ip link; nft list ruleset")).doesNotContain("vr100");
    }

    @Test
    void aBlockedPortPassesNothingEitherWay() {
        pe1.state(plane -> plane.setGate("a", Gate.BLOCKED));
        assertDelivered(send(a, MacAddress.BROADCAST));
        assertDelivered(send(b, MacAddress.BROADCAST), beside);

        pe1.state(plane -> plane.setGate("a", null));
        awaitFlooding();
    }

    @Test
    void portsAreFollowedAsTheyComeAndGo() {
        pe1.state(plane -> plane.releasePort("a"));
        pe1.awaitEvent(new KernelEvent.PortLeft(VNI, "a"));
        assertDelivered(send(a, MacAddress.BROADCAST));

        pe1.events.clear();
        pe1.sh("ip link set dev a master br100");
        eventually(() -> assertThat(pe1.events(KernelEvent.PortJoined.class)).hasSize(1));
        awaitFlooding();

        a.namespace.sh("ip link set eth0 down");
        KernelEvent lost = new KernelEvent.Carrier("a", false);
        pe1.awaitEvent(lost);
        assertThat(pe1.events.stream().takeWhile(event -> !event.equals(lost)))
                .as("effects ahead of their cause")
                .noneMatch(KernelEvent.MacGone.class::isInstance);
    }

    @Test
    void aPortThatIsMadeAgainGetsItsGateAgain() {
        pe1.state(plane -> plane.setGate("a", Gate.HOLD));
        pe1.sh("ip link del dev a");
        a = host(pe1, "a", 1);

        awaitFlooding();
        assertDelivered(send(a, NOBODY, MacAddress.BROADCAST));
        pe1.awaitEvent(new KernelEvent.UnknownSource(VNI, "a", NOBODY));
    }

    @Test
    void localEntriesAreWrittenOnce() {
        pe1.state(plane -> plane.learn("a", NOBODY, true));
        pe1.awaitEvent(new KernelEvent.MacLearnt(VNI, "a", NOBODY, true));

        pe1.state(plane -> plane.forget("a", NOBODY));
        pe1.awaitEvent(new KernelEvent.MacGone(VNI, "a", NOBODY));
    }
}
