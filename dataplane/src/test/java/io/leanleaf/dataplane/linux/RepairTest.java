package io.leanleaf.dataplane.linux;

import static io.leanleaf.dataplane.linux.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelEvent;
import java.util.List;
import org.junit.jupiter.api.Test;

class RepairTest extends FabricTestBase {
    @Test
    void aPePutsBackWhatIsDamaged() {
        GroupKey group = new GroupKey(VNI, "customer");
        pe1.state(plane -> {
            plane.putMac(VNI, b.mac, pe2.vtep);
            plane.putGroup(group, List.of(pe2.vtep));
            plane.putMac(VNI, NOBODY, group);
        });
        assertRepaired(
                pe1,
                "bridge fdb del " + b.mac + " dev vx100 self",
                "bridge fdb replace " + b.mac + " dev vx100 dst 192.0.2.77 self",
                "bridge fdb del 00:00:00:00:00:00 dev vx100 self",
                "ip nexthop flush",
                "nft flush ruleset",
                "ip link set vx100 down",
                "ip link set vx100 nomaster",
                "ip link set dev a nomaster",
                "ip link del vx100",
                "ip link del br100");
    }

    @Test
    void aRelayPutsBackWhatIsDamaged() {
        assertRepaired(
                relay,
                "bridge fdb del " + b.mac + " dev vx100 self",
                "bridge fdb del 00:00:00:00:00:00 dev vx100 dst " + pe2.vtep + " self",
                "nft flush ruleset",
                "ip link del vx100",
                "ip link del br100");
    }

    @Test
    void aRefusedDeviceIsReportedAndRetried() {
        Vni other = new Vni(300);
        pe1.sh("ip link add squatter type vxlan id 300 local " + pe1.vtep + " dstport 4789");
        pe1.kernel.plane().putVpn(other, Gate.OPEN, null);
        pe1.kernel.plane().commit();
        eventually(() -> assertThat(
                        pe1.events(KernelEvent.VpnState.class).getLast().problem())
                .contains("vx300", "already exists"));

        pe1.sh("ip link del squatter");
        pe1.awaitEvent(new KernelEvent.VpnState(other, null));
    }

    @Test
    void afterAnOverrunTheWholeListIsReported() {
        int sources = 60_000;
        pe1.whileDeaf(() -> {
            for (int i = 0; i < sources; i++) {
                // The bridge learns the source, and drops a frame for the port that it came by.
                a.send(Host.frame(a.mac, new MacAddress(0x0600_0000_0000L + i), Host.TEST_TYPE));
            }
        });

        eventually(() ->
                assertThat(pe1.kernel.count(KernelCounter.NETLINK_OVERRUNS)).isPositive());
        long learnt = pe1.sh("bridge fdb show dev a dynamic").lines().count();
        eventually(() -> assertThat(pe1.events(KernelEvent.LocalMacs.class).getLast().macs().stream()
                        .filter(mac -> mac.port().equals("a"))
                        .count())
                .isEqualTo(learnt));
    }

    private void assertRepaired(Node<?> node, String... damages) {
        List<String> before = ourState(node);
        for (String damage : damages) {
            long repairs = node.kernel.count(KernelCounter.REPAIRS);
            node.sh(damage);
            eventually(() -> assertThat(node.kernel.count(KernelCounter.REPAIRS))
                    .as(damage)
                    .isGreaterThan(repairs));
            eventually(() -> assertThat(ourState(node)).as(damage).isEqualTo(before));
            awaitFlooding();
        }
    }

    private static List<String> ourState(Node<?> node) {
        String entries =
                "bridge fdb show | grep extern_learn || true; ip nexthop; nft --terse --stateless list ruleset";
        return node.sh(entries).lines().sorted().toList();
    }
}
