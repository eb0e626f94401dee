package io.leanleaf.lab.interop;

import static io.leanleaf.lab.os.Wait.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.RawAttribute;
import io.leanleaf.codec.message.Update;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Checks;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.support.TestPeer;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** What our daemons put on the wire, as tshark and scripted peers see it, and what a bad peer costs. */
class WireIT extends Scenario {
    private static final int VNI = 100;
    private static final int MAX_ROUTES = 50;
    private static final int MAX_PULLS = 5;

    private Daemon rr;
    private Pe pe;
    private Host host;
    private Capture towardsReflector;
    private Capture towardsPe;
    private int peers;

    @Override
    protected void build() {
        require("tshark");
        rr = fabric.reflector("rr");
        rr.config()
                .set("limits.routes-per-peer", MAX_ROUTES)
                .set("limits.pulls-per-peer", MAX_PULLS)
                .set("limits.clients", 3)
                .set("limits.vpns", 1);
        pe = fabric.pe("pe");
        host = fabric.host("h", pe, VNI);
        towardsReflector = rr.capture(_ -> true);
        towardsPe = pe.capture(_ -> true);
        fabric.start();
        host.announce(host.station(), false);
        Checks.awaitBinding(VNI, host.ip(false), host.mac(), pe, rr);
    }

    @AfterEach
    void thePeNeverNoticed() {
        assertThat(pe.metric(Metric.SESSION_DROPS)).isZero();
        eventually(() -> assertThat(rr.peers()).hasSize(1));
    }

    @Test
    @Order(FIRST)
    void tsharkDecodesOurUpdates() {
        assertThat(tshark(towardsReflector))
                .contains(
                        "Route Type: MAC Advertisement Route (2)",
                        "MAC Address: " + host.mac(),
                        "IPv4 address: " + host.ip(false),
                        "(192.0.2.1:100)")
                .contains(
                        "Route Type: Inclusive Multicast Route (3)", "Tunnel Type: Ingress Replication (6)", "VNI: 100")
                .contains(
                        "Route Target: 65000:100",
                        "Encapsulation: VXLAN Encapsulation",
                        "Next hop: 192.0.2.1\n",
                        "Global Administrator: 4200007676");
        assertThat(tshark(towardsPe))
                .contains("MAC Address: 00:00:00:00:00:00", "Route Target: 65000:100", "Next hop: 192.0.2.101\n");
    }

    private String tshark(Capture capture) {
        capture.close();
        Path file = capture.save(fabric.workspace().resolve("bgp.pcap"));
        String text = rr.namespace().run("tshark", "-n", "-r", file.toString(), "-Y", "bgp.type == 2", "-O", "bgp");
        // Wireshark does not know the entries of CP-ORF, which may share a segment with an UPDATE.
        String updates = Stream.of(text.split("(?m)^(?=\\S)", -1))
                .filter(part -> part.startsWith("Border Gateway Protocol - UPDATE"))
                .collect(Collectors.joining());
        assertThat(updates).doesNotContain("Malformed", "Expert Info (Warn", "Expert Info (Error");
        return updates;
    }

    @Test
    void aMinaPeerExchangesRoutes() {
        MacAddress mac = newStation().mac();
        Machine machine = newMachine();
        try (TestPeer peer = new TestPeer(machine, rr).established()) {
            eventually(() -> assertThat(peer.macs()).isEqualTo(Map.of(host.mac(), pe.address())));
            peer.send(peer.announcement(VNI, List.of(mac)));
            Checks.awaitDirect(VNI, host, pe, mac, machine);
        }
        Checks.awaitGone(VNI, mac, rr, pe);
    }

    @Test
    void aPullerGetsTheDefaultAndWhatItAsksForUpToItsLimit() {
        try (TestPeer peer = new TestPeer(newMachine(), rr, TestPeer.pulls()).established()) {
            peer.pull(VNI, MacAddress.ZERO);
            eventually(() -> assertThat(peer.macs()).isEqualTo(Map.of(MacAddress.ZERO, rr.address())));
            peer.pull(VNI, host.mac());
            eventually(() -> assertThat(peer.macs()).containsEntry(host.mac(), pe.address()));
            peer.pull(VNI, Station.macs(newStations(MAX_PULLS)).toArray(MacAddress[]::new));
            awaitLimit("pulls-per-peer");
            assertThat(rr.peers().getLast().pulls()).isEqualTo(MAX_PULLS);
        }
    }

    @Test
    void aBadAttributeCostsItsRoutesAndBadFramingItsSession() {
        MacAddress mac = newStation().mac();
        Machine machine = newMachine();
        try (TestPeer peer = new TestPeer(machine, rr).established()) {
            Update good = peer.announcement(VNI, List.of(mac));
            peer.send(good);
            Checks.awaitOwner(VNI, mac, machine, rr);

            RawAttribute shortMed = new RawAttribute(RawAttribute.OPTIONAL, 4, Octets.of(new byte[3]));
            peer.send(Update.announce(
                    good.attributes().toBuilder().others(List.of(shortMed)).build(), good.announced()));
            Checks.awaitGone(VNI, mac, rr);
            assertThat(rr.hasSession(machine)).isTrue();
            assertThat(rr.metric(Metric.MALFORMED_UPDATES)).isEqualTo(1);
            assertThat(rr.log()).contains("Peer " + machine.address() + " sent a malformed UPDATE: MED");

            peer.sendBytes(new byte[19]);
            assertThat(peer.awaitFarewell()).isEqualTo("header error (not synchronized)");
        }
    }

    @Test
    void tooManyRoutesCostThatPeerItsSession() {
        try (TestPeer peer = new TestPeer(newMachine(), rr).established()) {
            peer.send(peer.announcement(VNI, Station.macs(newStations(MAX_ROUTES + 1))));
            assertThat(peer.awaitFarewell()).isEqualTo("cease (too many routes)");
            awaitLimit("routes-per-peer");
        }
    }

    @Test
    void aClientTooManyIsRefused() {
        try (TestPeer _ = new TestPeer(newMachine(), rr).established();
                TestPeer _ = new TestPeer(newMachine(), rr).established();
                TestPeer fourth = new TestPeer(newMachine(), rr)) {
            assertThat(fourth.awaitFarewell()).isEqualTo("cease (out of resources)");
            awaitLimit("clients");
        }
    }

    @Test
    @Order(LAST)
    void aVpnTooManyGetsNoRelayAndItsPeFloods() {
        pe.config().vpn(200);
        rr.config().set("limits.pulls-per-peer", 100);
        rr.reload();
        pe.reload();
        awaitLimit("vpns");
        assertThat(pe.vpns()).extracting(Rows.Vpn::forwarding).containsExactly("default-route", "flood");
    }

    @Test
    void theRelayTakesVxlanOnlyFromTheVtepsOfTheVpn() {
        Machine stranger = newMachine();
        stranger.namespace()
                .ip(
                        "link add br0 type bridge",
                        "link add vx0 type vxlan id 100 dstport 4789 remote " + rr.address(),
                        "link set vx0 master br0 up",
                        "link set br0 up");
        Host intruder = fabric.looseHost("intruder", stranger.namespace(), newStation());
        stranger.namespace().ip("link set intruder master br0 up");
        Flow flow = intruder.stream(host.mac());
        eventually(() -> assertThat(rr.metric(Metric.RELAY_REFUSED)).isGreaterThan(20));
        Checks.assertBlocked(flow);
    }

    private void awaitLimit(String limit) {
        eventually(
                () -> assertThat(rr.metric(Metric.LIMITS_HIT, "limit=" + limit)).isPositive());
        assertThat(rr.log()).contains("leanleaf.limits." + limit + " is ");
    }

    private Machine newMachine() {
        return fabric.machine("peer" + ++peers);
    }
}
