package io.leanleaf.lab.operations;

import static io.leanleaf.lab.os.Wait.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.support.Scenario;
import java.util.List;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** {@code leanleaf doctor} on a PE, first healthy and then with one fault at a time. */
class DoctorIT extends Scenario {
    private Daemon rr;
    private Pe pe;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe = fabric.pe("pe");
        fabric.host("a", pe, 100);
    }

    @Test
    @Order(FIRST)
    void aHealthyNodeHasNoFinding() {
        for (Daemon daemon : List.of(rr, pe)) {
            Program doctor = daemon.cli("doctor");
            assertThat(doctor.exitCode()).as(doctor.output()).isZero();
        }
    }

    @Test
    void namesAForwardPolicyThatDropsBridgedTraffic() {
        pe.namespace()
                .run(
                        "nft",
                        "add table ip filter; add chain ip filter FORWARD { type filter hook forward priority 0; policy drop; }");
        try {
            awaitFinding("FORWARD");
        } finally {
            pe.namespace().run("nft", "delete table ip filter");
        }
    }

    @Test
    void namesAnMtuThatIsTooSmall() {
        pe.namespace().ip("link set eth0 mtu 1400");
        try {
            awaitFinding("MTU");
        } finally {
            pe.namespace().ip("link set eth0 mtu " + Fabric.UNDERLAY_MTU);
        }
    }

    @Test
    void namesAFilterOnTheVxlanPort() {
        pe.block("udp dport 4789");
        try {
            awaitFinding("4789");
        } finally {
            pe.unblock();
        }
    }

    @Test
    void namesAnUnreachableReflector() {
        pe.config().set("bgp.reflectors", List.of(rr.address(), "192.0.2.200"));
        pe.reload();
        try {
            awaitFinding("192.0.2.200");
        } finally {
            pe.config().set("bgp.reflectors", List.of(rr.address()));
            pe.reload();
        }
    }

    @Test
    @Order(LAST)
    void namesAnotherHolderOfTheVxlanPort() {
        pe.stop();
        pe.cli("cleanup", "--config", pe.configFile().toString()).outputOfSuccess();
        pe.namespace().ip("link add cni-vxlan type vxlan external dstport 4789", "link set cni-vxlan up");
        pe.start();
        pe.awaitLive();

        awaitFinding("4789");
        assertThat(pe.isReady()).isFalse();
    }

    private void awaitFinding(String word) {
        eventually(() -> {
            Program doctor = pe.cli("doctor");
            assertThat(doctor.exitCode()).as(doctor.output()).isNotZero();
            assertThat(doctor.output()).containsIgnoringCase(word);
        });
    }
}
