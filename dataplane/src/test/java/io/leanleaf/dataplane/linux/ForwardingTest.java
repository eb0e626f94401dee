package io.leanleaf.dataplane.linux;

import static io.leanleaf.dataplane.linux.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.dataplane.Uplink;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ForwardingTest extends FabricTestBase {
    @Test
    void aMissIsRelayedAndReportedAndAnEntryMakesItDirect() {
        assertDelivered(send(a, b.mac), b);
        pe1.awaitEvent(new KernelEvent.Miss(VNI, "a", b.mac));
        pe1.awaitEvent(new KernelEvent.MacLearnt(VNI, "a", a.mac, false));
        assertThat(pe1.events(KernelEvent.MacLearnt.class))
                .noneMatch(event -> event.mac().equals(b.mac));
        eventually(() ->
                assertThat(relay.kernel.count(KernelCounter.RELAYED_PACKETS)).isPositive());

        pe1.state(plane -> plane.putMac(VNI, b.mac, pe2.vtep));
        relay.state(plane -> plane.removeMember(VNI, pe1.vtep));
        assertDelivered(send(a, b.mac), b);
        pe1.state(plane -> plane.pollUsage(VNI));
        assertThat(pe1.events(KernelEvent.Usage.class).getLast().idle()).containsOnlyKeys(b.mac);

        pe1.state(plane -> plane.removeMac(VNI, b.mac));
        assertDelivered(send(a, b.mac));
        eventually(() ->
                assertThat(relay.kernel.count(KernelCounter.RELAY_REFUSED)).isPositive());
    }

    @Test
    void unknownUnicastReachesEveryoneElseOnceUnlessTheRelayDropsIt() {
        assertDelivered(send(a, NOBODY), beside, b);

        relay.state(plane -> plane.putVpn(VNI, false));
        assertDelivered(send(a, NOBODY));
        assertDelivered(send(a, b.mac), b);
    }

    @Test
    void aGroupRepointsItsMacsAndTakesThemAlong() {
        GroupKey group = new GroupKey(VNI, "customer");
        pe1.state(plane -> {
            plane.putMac(VNI, b.mac, vtep(77));
            plane.putGroup(group, List.of(vtep(77)));
        });
        pe1.state(plane -> plane.putMac(VNI, b.mac, group));
        assertDelivered(send(a, b.mac));

        pe1.state(plane -> plane.putGroup(group, List.of(pe2.vtep)));
        assertDelivered(send(a, b.mac), b);

        pe1.state(plane -> plane.removeGroup(group));
        assertThat(pe1.fdb()).doesNotContain(b.mac.toString());
        assertThat(pe1.sh("ip nexthop")).isEmpty();

        pe1.state(plane -> plane.putGroup(group, List.of(pe2.vtep)));
        assertThat(pe1.fdb()).contains(b.mac + " nhid");
    }

    @Test
    void aBroadcastArrivesOnceByEachKindOfUplink() {
        Node<RelayPlane> second = node(102, Linux::openRelay);
        second.state(this::stateRelay);
        pe1.state(plane -> plane.setUplink(VNI, new Uplink.Relays(Set.of(relay.vtep, second.vtep))));
        assertThat(pe1.fdb()).contains(MacAddress.ZERO + " nhid");
        awaitFlooding();

        pe1.state(plane -> plane.setUplink(VNI, new Uplink.Flood(Set.of(pe2.vtep))));
        assertThat(pe1.sh("ip nexthop")).isEmpty();
        awaitFlooding();

        pe1.state(plane -> plane.setUplink(VNI, new Uplink.Relays(Set.of(second.vtep))));
        awaitFlooding();
        assertThat(pe1.kernel.count(KernelCounter.NETLINK_ERRORS) + pe1.kernel.count(KernelCounter.REPAIRS))
                .isZero();
    }

    @Test
    void aRelayProbeComesBackAndReachesNoPort() {
        pe1.kernel.plane().probeRelay(VNI, relay.vtep, a.mac);

        pe1.awaitEvent(new KernelEvent.RelayEcho(VNI, relay.vtep));
    }

    @Test
    void theTunnelLeavesRoomForTheEncapsulation() {
        assertThat(pe1.sh("ip link show vx100")).contains(relay.vtep.v6() ? "mtu 1430" : "mtu 1450");
    }
}
