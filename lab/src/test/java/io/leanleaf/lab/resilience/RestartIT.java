package io.leanleaf.lab.resilience;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitBinding;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.resolve;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.support.FdbWatch;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Rows;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Daemons restart under traffic. There is only one reflector, so nothing else can carry the load. */
class RestartIT extends Scenario {
    private static final int VNI = 100;

    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Host a;
    private Host besideA;
    private Host b;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        a = fabric.host("a", pe1, VNI);
        besideA = fabric.host("beside-a", pe1, VNI);
        b = fabric.host("b", pe2, VNI);
    }

    @ParameterizedTest(name = "{0} after {1}")
    @CsvSource({"pe, SIGTERM", "pe, SIGKILL", "reflector, SIGTERM", "reflector, SIGKILL"})
    void aRestartLosesNoFrameAndRemovesOnlyWhatWentStale(String role, String signal) {
        Daemon victim = role.equals("pe") ? pe1 : rr;
        MacAddress staysIdle = cachedOnPe1();
        MacAddress leavesPe2 = cachedOnPe1();
        Station leavesPe1 = newStation();
        Station joinsPe1 = newStation();
        a.hello().hello(List.of(leavesPe1));
        b.hello().announce(b.station(), false);
        awaitBinding(VNI, b.ip(false), b.mac(), pe2, rr);
        awaitOwner(VNI, leavesPe1.mac(), pe1, rr);
        awaitDirect(VNI, a, pe1, b.mac(), pe2);
        awaitDirect(VNI, b, pe2, a.mac(), pe1);
        Flow there = a.stream(b.mac());
        Flow back = b.stream(a.mac());
        Flow local = besideA.stream(a.mac());
        Flow broadcast = a.stream(MacAddress.BROADCAST);

        try (FdbWatch atPe1 = new FdbWatch(pe1);
                FdbWatch atReflector = new FdbWatch(rr)) {
            if (signal.equals("SIGKILL")) {
                victim.kill();
            } else {
                victim.stop();
            }
            forget(pe2, "b", leavesPe2);
            forget(pe1, "a", leavesPe1.mac());
            a.hello(List.of(joinsPe1));
            victim.start();
            victim.awaitReady();

            awaitGone(VNI, leavesPe2, rr, pe1);
            awaitGone(VNI, leavesPe1.mac(), rr);
            awaitOwner(VNI, joinsPe1.mac(), pe1, rr);
            Stream.of(rr, pe1, pe2)
                    .forEach(daemon -> eventually(() -> assertThat(daemon.routes())
                            .extracting(Rows.Route::status)
                            .doesNotContain("stale")));
            there.awaitMore(100, b);
            for (FdbWatch watch : List.of(atPe1, atReflector)) {
                Stream.of(staysIdle, b.mac())
                        .forEach(mac ->
                                assertThat(watch.changesOf(mac)).noneMatch(change -> change.startsWith("Deleted")));
            }
        }

        fabric.stopFlows();
        assertReachesOnly(there, b);
        assertReachesOnly(back, a);
        assertDelivered(local, a);
        assertReachesOnly(broadcast, besideA, b);
        assertThat(resolve(a, b.ip(false))).containsExactly(b.mac());
        // Only a subscription that was asked for again can take this entry away.
        forget(pe2, "b", staysIdle);
        awaitGone(VNI, staysIdle, pe1);
    }

    @Test
    @Order(LAST)
    void cleanupRemovesAllThatWeMadeAndNothingElse() {
        cachedOnPe1();
        for (Daemon daemon : List.of(pe1, rr)) {
            Namespace kernel = daemon.namespace();
            kernel.ip("link add theirs type bridge", "nexthop add id 7 via 192.0.2.77 fdb");
            kernel.run("nft", "add table inet theirs");
            daemon.stop();

            daemon.cli("cleanup", "--config", daemon.configFile().toString()).outputOfSuccess();

            List<String> devices = kernel.run("ip", "-brief", "link")
                    .lines()
                    .map(line -> line.replaceAll("[@ ].*", ""))
                    .toList();
            assertThat(devices)
                    .contains("theirs", "eth0")
                    .isSubsetOf("lo", "eth0", "theirs", "a", "beside-a", "tunl0", "sit0", "ip6tnl0");
            assertThat(kernel.run("nft", "list", "tables").lines()).containsExactly("table inet theirs");
            assertThat(kernel.run("ip", "nexthop").lines())
                    .singleElement()
                    .asString()
                    .startsWith("id 7 ");
            assertThat(kernel.run("tc", "qdisc", "show")).doesNotContain("clsact", "ingress");
        }
    }

    private MacAddress cachedOnPe1() {
        Station station = newStation();
        b.hello(List.of(station));
        awaitDirect(VNI, a, pe1, station.mac(), pe2);
        return station.mac();
    }

    private static void forget(Pe pe, String port, MacAddress mac) {
        pe.namespace().run("bridge", "fdb", "del", mac.toString(), "dev", port, "master");
    }
}
