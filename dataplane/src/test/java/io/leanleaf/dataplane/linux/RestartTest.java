package io.leanleaf.dataplane.linux;

import static io.leanleaf.dataplane.linux.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.dataplane.Uplink;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RestartTest extends FabricTestBase {
    private static final MacAddress THEIRS = MacAddress.parse("02:00:00:00:00:77");

    @Test
    void aPeAdoptsWhatIsThereAndSweepsOnlyWhatWentStale() {
        Binding binding = new Binding(b.v6, b.mac, true);
        pe1.state(plane -> {
            plane.putMac(VNI, b.mac, pe2.vtep);
            plane.putGroup(new GroupKey(VNI, "stale"), List.of(pe2.vtep));
            plane.putMac(VNI, NOBODY, pe2.vtep);
            plane.putBinding(VNI, binding);
            plane.putHost("a", NOBODY);
            plane.setGate("beside", Gate.HOLD);
            plane.setNotes(Set.of("a note of more than sixteen characters"));
            plane.putVpn(new Vni(200), Gate.RELAY_FIRST, null);
        });
        pe1.sh("bridge fdb add " + THEIRS
                + " dev vx100 dst 192.0.2.77 self permanent; ip nexthop add id 7 via 192.0.2.77 fdb");
        pe1.stop();
        assertDelivered(send(a, b.mac), b);
        pe1.start();

        Inherited inherited = pe1.kernel.inherited();
        assertThat(inherited.remoteMacs().get(VNI)).containsExactlyInAnyOrder(b.mac, NOBODY);
        assertThat(inherited.bindings()).isEqualTo(Map.of(VNI, List.of(binding)));
        assertThat(inherited.hosts().get("a")).containsExactlyInAnyOrder(a.mac, NOBODY);
        assertThat(inherited.gates()).isEqualTo(Map.of("a", Gate.OPEN, "beside", Gate.HOLD));
        assertThat(inherited.notes()).containsExactly("a note of more than sixteen characters");

        pe1.state(plane -> plane.putVpn(VNI, Gate.OPEN, null));
        assertDelivered(send(a, MacAddress.BROADCAST), beside, b);
        assertThat(pe1.events(KernelEvent.LocalMacs.class).getFirst().macs())
                .extracting(KernelEvent.MacLearnt::mac)
                .containsExactlyInAnyOrder(a.mac, beside.mac);
        assertThat(pe1.fdb()).contains(NOBODY.toString());

        pe1.state(plane -> {
            stateEdge(plane, a, beside);
            plane.putMac(VNI, b.mac, pe2.vtep);
            plane.putMac(VNI, THEIRS, pe2.vtep);
            plane.sweep();
        });
        eventually(() -> assertThat(pe1.sh("bridge fdb; ip link; ip nexthop; nft list ruleset"))
                .doesNotContain(NOBODY.toString(), b.v6.toString(), "br200", "vx200", "vr200", "proto 76")
                .contains(b.mac + " dev vx100 dst " + pe2.vtep, THEIRS + " dev vx100 dst 192.0.2.77", "id 7 "));
        awaitFlooding();
    }

    @Test
    void aRelayKeepsItsMembersUntilTheSweep() {
        relay.stop();
        relay.start();
        assertThat(relay.kernel.inherited().members()).isEqualTo(Map.of(VNI, Set.of(pe1.vtep, pe2.vtep)));

        relay.state(plane -> {
            plane.putVpn(VNI, true);
            plane.putMember(VNI, pe1.vtep);
        });
        assertDelivered(send(a, b.mac), b);
        assertDelivered(send(a, MacAddress.BROADCAST), beside, b);

        relay.state(Plane::sweep);
        eventually(() -> assertThat(relay.sh("bridge fdb; nft list ruleset")).doesNotContain(pe2.vtep.toString()));
        assertDelivered(send(a, MacAddress.BROADCAST), beside);
    }

    @Test
    void removingAVpnLeavesNothingOfIt() {
        for (Node<? extends Plane> node : List.of(pe1, relay)) {
            node.state(plane -> {
                plane.putMac(VNI, b.mac, pe2.vtep);
                plane.putBinding(VNI, new Binding(b.v4, b.mac, false));
            });
            node.state(plane -> plane.removeVpn(VNI));
            assertThat(node.sh("ip link; nft list ruleset"))
                    .doesNotContain("br100", "\"vx100\" }", "vx100:", "in_a", b.v4.toString(), pe2.vtep.toString());
        }
    }

    @Test
    void manyVpnsAreRemovedInTurns() {
        List<Vni> many = IntStream.range(500, 510).mapToObj(Vni::new).toList();
        relay.state(plane -> many.forEach(vni -> plane.putVpn(vni, true)));
        assertThat(relay.sh("ip link")).contains("vx500", "vx509");

        relay.state(plane -> many.forEach(plane::removeVpn));
        assertThat(relay.sh("ip link")).contains("vx100").doesNotContain("vx5", "br5");
    }

    @Test
    void cleanupRemovesOursAndEmptiesAnAdoptedTunnel() {
        Vni adopted = new Vni(200);
        pe1.sh("ip link add vx200 type vxlan id 200 local " + pe1.vtep + " dstport 4789; nft add table inet theirs");
        pe1.state(plane -> {
            plane.putVpn(adopted, Gate.OPEN, null);
            plane.setUplink(adopted, new Uplink.Flood(Set.of(pe2.vtep)));
            plane.putMac(adopted, b.mac, pe2.vtep);
            plane.putGroup(new GroupKey(VNI, "customer"), List.of(pe2.vtep));
        });
        pe1.sh("bridge fdb append 00:00:00:00:00:00 dev vx200 dst 192.0.2.77 self");
        assertThatThrownBy(() -> pe1.namespace.call(Linux::cleanup)).hasMessageContaining("daemon is running");
        pe1.stop();

        assertThat(pe1.namespace.call(Linux::cleanup)).contains("device vx100", "device br200");

        assertThat(pe1.sh("nft list tables; ip nexthop").lines()).containsExactly("table inet theirs");
        assertThat(pe1.sh("ip link")).contains("vx200").doesNotContain("br100", "vx100", "br200");
        assertThat(pe1.sh("bridge fdb show dev vx200")).contains("192.0.2.77").doesNotContain(pe2.vtep.toString());
    }
}
