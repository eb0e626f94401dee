package io.leanleaf.lab.resilience;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.os.Wait.throughout;
import static io.leanleaf.lab.support.Checks.assertBroadcastOnce;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The kernel changes under the daemons. PE2's devices were there before it, and it has no BFD so that it can be paused. */
class RepairIT extends Scenario {
    private static final int VNI = 100;
    private static final int BUSY = 200;

    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Host a;
    private Host besideA;
    private Host b;
    private Host trunk;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        pe2.config().set("bfd.enabled", false);
        pe2.namespace()
                .ip(
                        "link add br100 index 500 type bridge",
                        "link add vx100 index 501 type vxlan id 100 local " + pe2.address()
                                + " dstport 4789 nolearning");
        a = fabric.host("a", pe1, VNI);
        besideA = fabric.host("beside-a", pe1, VNI);
        b = fabric.host("b", pe2, VNI);
        trunk = fabric.host("trunk", pe2, BUSY);
    }

    @Test
    @Order(FIRST)
    void devicesThatExistAreAdopted() {
        awaitTalking(a, b);

        assertThat(pe2.link("br100").path("ifindex").asInt()).isEqualTo(500);
        assertThat(pe2.link("vx100").path("ifindex").asInt()).isEqualTo(501);
    }

    @ParameterizedTest(name = "{0}: {1}")
    @CsvSource(delimiter = '|', textBlock = """
            pe        | bridge fdb del MAC dev vx100 self
            pe        | bridge fdb replace MAC dev vx100 dst 192.0.2.77 self
            pe        | bridge fdb del 00:00:00:00:00:00 dev vx100 self
            pe        | nft flush ruleset
            pe        | ip link set vx100 down
            pe        | ip link set br100 down; ip link set br100 up
            pe        | ip link set vx100 nomaster
            pe        | ip link set dev a nomaster
            pe        | ip link del vx100
            pe        | ip link del br100
            pe        | ip link del vx100; ip link add vx100 type vxlan id 100 local 192.0.2.1 dstport 4789 nolearning
            reflector | bridge fdb del MAC dev vx100 self
            reflector | bridge fdb del 00:00:00:00:00:00 dev vx100 dst 192.0.2.2 self
            reflector | nft flush ruleset
            reflector | ip link set vx100 down; ip link set vx100 up
            reflector | ip link del vx100
            reflector | ip link del br100
            """)
    void whatIsOursIsRepaired(String role, String damage) {
        Daemon victim = role.equals("pe") ? pe1 : rr;
        b.hello();
        awaitDirect(VNI, a, pe1, b.mac(), pe2);
        String tables = tablesOf(victim);
        long repairs = victim.metric(Metric.KERNEL_REPAIRS);

        // The daemon may win the race to make a device again, so only the first command must succeed.
        victim.namespace()
                .run("sh", "-c", damage.replace("MAC", b.mac().toString()).replaceFirst(";(.*)", " && {$1 || true; }"));

        awaitOwner(VNI, b.mac(), pe2, victim);
        awaitDefault(VNI, pe1, rr);
        awaitDefault(VNI, rr, pe1, pe2);
        eventually(() -> assertThat(tablesOf(victim)).isEqualTo(tables));
        awaitTalking(a, besideA, b);
        eventually(() -> assertReachesOnly(a.send(MacAddress.BROADCAST, 3), besideA, b));
        Station fresh = newStation();
        b.hello(List.of(fresh));
        awaitOwner(VNI, fresh.mac(), pe2, rr);
        assertReachesOnly(a.send(fresh.mac(), 3), b);
        awaitDirect(VNI, a, pe1, fresh.mac(), pe2);
        if (!damage.contains(" up")) {
            eventually(() -> assertThat(victim.metric(Metric.KERNEL_REPAIRS)).isGreaterThan(repairs));
        }
    }

    @Test
    void whatTheKernelRefusesIsReportedAndRetried() {
        pe1.namespace().ip("link add squatter type vxlan id 300 local " + pe1.address() + " dstport 4789 nolearning");
        pe1.config().vpn(300);
        pe1.reload();

        eventually(() -> {
            assertThat(pe1.vpn(300).orElseThrow().problem()).isNotBlank();
            assertThat(pe1.log()).containsPattern("vx300|vpn300");
        });
        assertBroadcastOnce(a, besideA, b);

        pe1.namespace().ip("link del squatter");
        awaitDefault(300, pe1, rr);
        eventually(() -> assertThat(pe1.vpn(300).orElseThrow().problem()).isNull());
    }

    @Test
    void afterAnOverrunTheAdvertisedSetEqualsTheKernels() {
        List<Station> early = newStations(5000);
        trunk.hello(early);
        eventually(() -> assertThat(rr.vpn(BUSY).orElseThrow().remoteMacs()).isEqualTo(early.size()));
        long drops = rr.metric(Metric.SESSION_DROPS);

        pe2.program().pause();
        try {
            trunk.hello(newStations(45_000));
            pe2.namespace()
                    .batch(
                            "bridge",
                            early.stream()
                                    .map(station -> "fdb del " + station.mac() + " dev trunk master")
                                    .toList());
        } finally {
            pe2.program().resume();
        }

        eventually(() -> assertThat(rr.routes(BUSY, early.getLast().mac())).isEmpty());
        eventually(() -> assertThat(rr.vpn(BUSY).orElseThrow().remoteMacs()).isEqualTo(45_000));
        Set<MacAddress> advertised =
                rr.macs(BUSY).stream().map(row -> MacAddress.parse(row.mac())).collect(Collectors.toSet());
        assertThat(advertised.equals(pe2.localMacs(BUSY).keySet()))
                .as("advertised MACs equal the kernel's")
                .isTrue();
        assertThat(rr.metric(Metric.SESSION_DROPS)).isEqualTo(drops);
        trunk.setLink(false);
        eventually(() -> assertThat(rr.vpn(BUSY).orElseThrow().remoteMacs() + rr.metric(Metric.KERNEL_BACKLOG))
                .isZero());
    }

    @Test
    @Order(LAST)
    void whatOthersInstalledOutlivesARestartAndItsSweep() {
        MacAddress theirs = newStation().mac();
        Station stale = newStation();
        b.hello(List.of(stale));
        awaitDirect(VNI, a, pe1, stale.mac(), pe2);
        Namespace kernel = pe1.namespace();
        kernel.run("bridge", "fdb", "add", theirs.toString(), "dev", "vx100", "dst", "192.0.2.77", "self", "permanent");
        kernel.ip("nexthop add id 7 via 192.0.2.77 fdb");
        kernel.run("nft", "add table bridge theirs");

        pe1.kill();
        pe2.namespace().run("bridge", "fdb", "del", stale.mac().toString(), "dev", "b", "master");
        pe1.restart();
        awaitGone(VNI, stale.mac(), pe1);

        throughout(Duration.ofSeconds(1), () -> {
            assertThat(pe1.vtepsOf(VNI, theirs)).containsExactly(IpAddress.parse("192.0.2.77"));
            assertThat(kernel.run("ip", "nexthop")).contains("id 7 ");
            assertThat(tablesOf(pe1)).contains("table bridge theirs");
        });
    }

    private static String tablesOf(Machine machine) {
        return machine.namespace().run("nft", "list", "tables").lines().sorted().collect(Collectors.joining("\n"));
    }
}
