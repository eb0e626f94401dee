package io.leanleaf.lab.interop;

import static io.leanleaf.lab.os.Wait.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Checks;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** TCP MD5 for a whole prefix and GTSM, with our PE, with FRR as a client and with FRR in another AS. */
class GuardedSessionsIT extends Scenario {
    private static final int VNI = 100;
    private static final String KEY = "correct-horse";
    private static final long OTHER_AS = 4_200_000_001L;

    private Daemon rr;
    private Pe pe;
    private Frr client;
    private Frr external;
    private Host a;
    private Host b;
    private Host c;

    @Override
    protected void build() {
        require("vtysh");
        rr = fabric.reflector("rr");
        pe = fabric.pe("pe");
        client = guarded(fabric.frrPe("client"));
        external = guarded(fabric.frrPe("external").inAs(OTHER_AS))
                .withEvpn("vni 100", "route-target both 65000:100", "exit-vni");
        rr.config()
                .set("bgp.md5-key-file", fabric.workspace().write("key", KEY + "\n"))
                .set("bgp.ttl-security-hops", 1)
                .set("bgp.peers", List.of(Map.of("address", external.address(), "asn", OTHER_AS)));
        pe.config().set("bgp.ttl-security-hops", 1);
        pe.environment().put("LEANLEAF_BGP_MD5KEY", KEY);
        a = fabric.host("a", pe, VNI);
        b = fabric.host("b", client, VNI);
        c = fabric.host("c", external, VNI);
    }

    private static Frr guarded(Frr frr) {
        return frr.with("neighbor fabric password " + KEY).with("neighbor fabric ttl-security hops 1");
    }

    @Test
    void allWhoHaveTheKeyTalkAndAnExternalPeerSeesTheVtepAsNextHop() {
        Checks.awaitTalking(a, b, c);
        Checks.awaitOwner(VNI, a.mac(), pe, client, external);
        Checks.awaitDirect(VNI, a, pe, c.mac(), external);
        Checks.assertBroadcastOnce(a, b, c);
        assertThat(rr.peer(external).orElseThrow().kind()).isEqualTo("external");
    }

    @Test
    void theKeyIsNeverShown() {
        for (Daemon daemon : List.of(rr, pe)) {
            assertThat(daemon.report()
                            + daemon.api().get("/actuator/prometheus").body())
                    .contains("established")
                    .doesNotContain(KEY);
        }
    }

    @Test
    @Order(LAST)
    void withoutTheKeyOrFromFurtherAwayNoConnectionIsMade() {
        Machine near = fabric.machine("near");
        near.namespace().sysctl("ipv4/ip_default_ttl", 255);
        Machine far = fabric.machine("far");
        far.namespace().sysctl("ipv4/ip_default_ttl", 254);
        assertThat(connects(near)).isFalse();

        rr.config().unset("bgp.md5-key-file");
        rr.reload();
        eventually(() -> assertThat(connects(near)).isTrue());
        assertThat(connects(far)).isFalse();
    }

    private boolean connects(Machine from) {
        return from.namespace().call(() -> {
            try (Socket socket = new Socket()) {
                socket.connect(new InetSocketAddress(rr.address().toInetAddress(), 179), 500);
                return true;
            } catch (SocketTimeoutException _) {
                return false;
            }
        });
    }
}
