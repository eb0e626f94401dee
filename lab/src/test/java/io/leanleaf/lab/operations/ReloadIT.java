package io.leanleaf.lab.operations;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The configuration changes under traffic, which must lose nothing, and under sessions, which must stay up. */
class ReloadIT extends Scenario {
    private static final int VNI = 100;

    private Daemon rr;
    private Daemon spare;
    private Pe pe1;
    private Pe pe2;
    private Host a;
    private Host b;
    private Flow unicast;
    private Flow broadcast;
    private long drops;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        spare = fabric.reflector("spare");
        a = fabric.host("a", pe1, VNI);
        b = fabric.host("b", pe2, VNI);
        fabric.start();
        awaitTalking(a, b);
        eventually(() -> assertThat(rr.hasSession(spare)).isTrue());
    }

    @BeforeEach
    void startTraffic() {
        unicast = a.stream(b.mac());
        broadcast = a.stream(MacAddress.BROADCAST);
        drops = rr.metric(Metric.SESSION_DROPS);
    }

    enum Trigger {
        SIGHUP,
        COMMAND,
        FILE_CHANGE
    }

    @ParameterizedTest
    @EnumSource
    void aVpnAndItsPortsComeAndGo(Trigger trigger) {
        int vni = 200 + List.of(Trigger.values()).indexOf(trigger);
        Host near = fabric.looseHost("near" + vni, pe1.namespace(), newStation());
        Host far = fabric.host("far" + vni, pe2, vni);

        pe1.config().vpn(vni).port(near.name(), Map.of());
        apply(trigger);
        awaitTalking(near, far);
        awaitOwner(vni, near.mac(), pe1, rr);

        pe1.config().vpn(vni).removePort(near.name());
        apply(trigger);
        awaitGone(vni, near.mac(), rr, pe2);
        assertThat(pe1.link(near.name()).has("master")).isFalse();

        pe1.config().removeVpn(vni);
        apply(trigger);
        awaitDefault(vni, rr, pe2);
        eventually(
                () -> assertThat(pe1.namespace().run("ip", "-brief", "link")).doesNotContain("vx" + vni, "br" + vni));
        assertNothingSuffered();
    }

    @Test
    void aPeerComesAndGoes() {
        pe1.config().set("bgp.reflectors", List.of(rr.address(), spare.address()));
        pe1.reload();
        awaitDefault(VNI, pe1, rr, spare);
        unicast.awaitMore(20, b);

        pe1.config().set("bgp.reflectors", List.of(rr.address()));
        pe1.reload();
        awaitDefault(VNI, pe1, rr);

        assertThat(pe1.peer(spare)).isEmpty();
        assertNothingSuffered();
    }

    @Test
    void aBadFileIsRefusedAndTheOldOneStaysInForce() {
        List<String> vpns = pe1.vpns().stream().map(Rows.Vpn::name).toList();
        pe1.writeConfig(pe1.config().toYaml().replace("vni: 100", "vni: blue"));

        Program reload = pe1.cli("reload");

        assertThat(reload.exitCode()).isNotZero();
        assertThat(reload.output()).contains("vni", "blue");
        assertThat(pe1.metric(Metric.RELOADS, "result=refused")).isPositive();
        assertThat(pe1.vpns()).extracting(Rows.Vpn::name).isEqualTo(vpns);
        pe1.reload();
        assertNothingSuffered();
    }

    @Test
    @Order(LAST)
    void theResultEqualsAFreshStart() {
        pe1.config().vpn(300).set("admission", "hold");
        pe1.config().vpn(301).set("admission", "relay-first");
        pe1.reload();
        awaitDefault(301, pe1, rr);
        pe1.config().removeVpn(301).vpn(300).set("admission", "open").set("route-target", "65000:7");
        pe1.reload();
        awaitDefault(301, rr);
        assertNothingSuffered();
        eventually(() -> assertThat(rr.routes(300))
                .flatExtracting(Rows.Route::routeTargets)
                .containsOnly("65000:7"));
        awaitDefault(300, pe1, rr);
        List<String> reloaded = outline();

        pe1.stop();
        pe1.cli("cleanup", "--config", pe1.configFile().toString()).outputOfSuccess();
        pe1.restart();
        awaitTalking(a, b);

        eventually(() -> assertThat(outline()).containsExactlyInAnyOrderElementsOf(reloaded));
    }

    /** PE1's VPNs, devices, chains, sets and routes, without what hosts bring. */
    private List<String> outline() {
        return Stream.of(
                        pe1.vpns().stream()
                                .map(vpn -> vpn.name() + " " + vpn.routeTarget() + " " + vpn.forwarding()
                                        + vpn.defaultVia()),
                        pe1.namespace().run("ip", "-brief", "link").lines().map(line -> line.replaceAll("[@ ].*", "")),
                        pe1.namespace()
                                .run("nft", "--terse", "list", "ruleset")
                                .lines()
                                .map(String::strip)
                                .filter(line -> line.matches("(table|chain|set|map) .*"))
                                .map(line -> line.replaceAll("\\d+", "N")),
                        rr.routes().stream()
                                .filter(route -> route.type() != 2
                                        && route.peer().equals(pe1.address().toString()))
                                .map(route -> route.type() + " " + route.routeTargets()))
                .flatMap(lines -> lines)
                .toList();
    }

    private void apply(Trigger trigger) {
        switch (trigger) {
            case FILE_CHANGE -> pe1.writeConfig(pe1.config().toYaml());
            case COMMAND -> {
                pe1.writeConfig(pe1.config().toYaml());
                pe1.cli("reload").outputOfSuccess();
            }
            case SIGHUP -> {
                pe1.writeConfig(pe1.config().toYaml());
                pe1.program().hangUp();
            }
        }
    }

    private void assertNothingSuffered() {
        assertDelivered(unicast, b);
        assertDelivered(broadcast, b);
        assertThat(rr.metric(Metric.SESSION_DROPS)).isEqualTo(drops);
    }
}
