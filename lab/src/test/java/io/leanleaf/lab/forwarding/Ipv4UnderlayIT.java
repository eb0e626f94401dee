package io.leanleaf.lab.forwarding;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Also has the tests to which the underlay makes no difference. */
class Ipv4UnderlayIT extends ForwardingScenario {
    @Test
    void theTunnelsMtuAllowsForTheEncapsulation() {
        for (Machine machine : List.of(rr, pe1)) {
            assertThat(machine.link("vx100").path("mtu").asInt()).isBetween(1500, Fabric.UNDERLAY_MTU - 50);
        }
    }

    @Test
    void showPrintsTheLiveTables() {
        b.hello();
        awaitDirect(BLUE, a, pe1, b.mac(), pe2);

        Program peers = rr.cli("show", "peers");
        Program vpns = pe1.cli("show", "vpns");
        Program macs = pe1.cli("show", "macs");
        Program routes = rr.cli("show", "routes", "--json");

        assertThat(peers.outputOfSuccess())
                .contains("192.0.2.1", "192.0.2.2", "192.0.2.3")
                .containsIgnoringCase("established");
        assertThat(vpns.outputOfSuccess()).contains("vpn100", "65000:100", "65000:200");
        assertThat(macs.outputOfSuccess().lines())
                .anySatisfy(line -> assertThat(line).contains(b.mac().toString(), "192.0.2.2"));
        assertThat(new tools.jackson.databind.json.JsonMapper()
                        .readTree(routes.outputOfSuccess())
                        .findValuesAsString("mac"))
                .contains(a.mac().toString(), b.mac().toString());
    }

    @Test
    void metricsFollowAMiss() {
        Station station = newStation();
        b.hello(List.of(station));
        awaitOwner(BLUE, station.mac(), pe2, rr);
        long misses = pe1.metric(Metric.MISSES);
        long answered = pe1.metric(Metric.PULLS, "result=answered");
        long served = rr.metric(Metric.PULLS_SERVED);
        long relayed = rr.metric(Metric.RELAYED_PACKETS);

        awaitDirect(BLUE, a, pe1, station.mac(), pe2);

        eventually(() -> {
            assertThat(pe1.metric(Metric.MISSES)).isGreaterThan(misses);
            assertThat(pe1.metric(Metric.PULLS, "result=answered")).isGreaterThan(answered);
            assertThat(pe1.metric(Metric.PULL_LATENCY)).isPositive();
            assertThat(pe1.metric(Metric.REMOTE_MACS, "vpn=vpn100"))
                    .isEqualTo(pe1.remoteMacs(BLUE).size());
            assertThat(rr.metric(Metric.PULLS_SERVED)).isGreaterThan(served);
            assertThat(rr.metric(Metric.RELAYED_PACKETS)).isGreaterThan(relayed);
            assertThat(rr.metric(Metric.SESSIONS, "state=established")).isEqualTo(3);
            assertThat(rr.metric(Metric.FABRIC_MACS))
                    .isEqualTo(rr.remoteMacs(BLUE).size() + rr.remoteMacs(RED).size());
        });
    }

    @Test
    void aPortThatOthersJoinToTheBridgeCounts() {
        Host guest = fabric.looseHost("guest", pe3.namespace(), newStation());
        pe3.namespace().ip("link set dev guest master br200 up");

        awaitTalking(guest, redA);
        awaitOwner(RED, guest.mac(), pe3, rr);
        pe3.namespace().ip("link del dev guest");
        awaitGone(RED, guest.mac(), rr, pe1);
    }

    @Test
    void aHostCannotReachItsPesOwnAddress() {
        a.namespace().ip("route replace " + pe1.address() + " dev eth0");
        pe1.namespace().ip("route replace " + a.ip(false) + " dev br100");
        assertThat(a.pings(b.ip(false))).isTrue();
        assertThat(a.pings(pe1.address())).isFalse();
        assertThat(a.neighbor(pe1.address())).isEmpty();
    }

    @Test
    void aListedPortIsJoinedWhenItAppears() {
        pe3.config().vpn(RED).port("late", Map.of());
        pe3.reload();

        Host late = fabric.looseHost("late", pe3.namespace(), newStation());

        awaitTalking(late, redA);
        pe3.namespace().ip("link del dev late");
    }
}
