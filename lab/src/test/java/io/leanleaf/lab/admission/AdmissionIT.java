package io.leanleaf.lab.admission;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.os.Wait.throughout;
import static io.leanleaf.lab.support.Checks.assertBlocked;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitBinding;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static io.leanleaf.lab.support.Checks.resolve;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One VPN for each mode of admission. There is no BFD, so that a paused reflector only fails to answer. */
class AdmissionIT extends Scenario {
    private static final int LIMITED = 400;
    private static final int PORT_LIMIT = 100;
    private static final Duration A_WHILE = Duration.ofMillis(500);

    /** A VPN's hosts, each also a trunk: three on PE1 and two on PE2. */
    private record Lan(int vni, Host home, Host nextPort, Host localPeer, Host otherPe, Host remotePeer) {}

    private final Map<String, Lan> lans = new HashMap<>();
    private Daemon rr;
    private Pe pe1;
    private Pe pe2;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        rr.config().set("bfd.enabled", false);
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        addLan("open", 100);
        addLan("relay-first", 200);
        addLan("hold", 300);
        fabric.start();
        for (Lan lan : lans.values()) {
            awaitTalking(lan.localPeer(), lan.remotePeer());
            awaitDirect(lan.vni(), lan.localPeer(), pe1, lan.remotePeer().mac(), pe2);
            awaitDirect(lan.vni(), lan.remotePeer(), pe2, lan.localPeer().mac(), pe1);
        }
    }

    @AfterEach
    void dropThePolicy() {
        rr.program().resume();
        lans.values()
                .forEach(lan -> rr.config()
                        .vpn(lan.vni())
                        .unset("pins")
                        .unset("pinned-only")
                        .unset("macs-per-pe"));
        rr.reload();
    }

    @ParameterizedTest
    @ValueSource(strings = {"open", "relay-first", "hold"})
    void anHonestNewHostWorks(String mode) {
        Lan lan = lans.get(mode);
        MacAddress mac = newStation().mac();

        Flow remote = streamAs(lan.home(), mac, lan.remotePeer().mac());
        Flow local = streamAs(lan.home(), mac, lan.localPeer().mac());
        awaitAdmitted(lan, mac, pe1);
        remote.awaitMore(20, lan.remotePeer());
        local.awaitMore(20, lan.localPeer());

        if (!mode.equals("hold")) {
            assertReachesOnly(remote, lan.remotePeer());
            assertReachesOnly(local, lan.localPeer());
        }
        try (Capture relay = rr.capture(_ -> true)) {
            Flow direct = lan.home().flowFrom(mac).sendTo(lan.remotePeer().mac(), 10);
            assertReachesOnly(direct, lan.remotePeer());
            assertThat(relay.count(direct)).isZero();
        }
        assertReachesOnly(lan.remotePeer().send(mac, 10), lan.home());
    }

    @ParameterizedTest
    @ValueSource(strings = {"open", "relay-first", "hold"})
    void aPermittedMoveWorks(String mode) {
        Lan lan = lans.get(mode);
        MacAddress mac = admitted(lan, lan.home(), pe1);

        for (Host place : List.of(lan.nextPort(), lan.otherPe())) {
            try (Flow from = streamAs(place, mac, lan.localPeer().mac());
                    Flow to = lan.remotePeer().stream(mac)) {
                from.awaitMore(10, lan.localPeer());
                to.awaitMore(10, place);
            }
        }
        awaitAdmitted(lan, mac, pe2);
        eventually(() -> assertThat(pe1.localMacs(lan.vni())).doesNotContainKey(mac));
    }

    @Test
    void relayFirstSendsAnUnconfirmedSourceByTheRelayEvenToACachedDestination() {
        Lan lan = lans.get("relay-first");
        rr.program().pause();

        try (Capture relay = rr.capture(_ -> true)) {
            Flow unconfirmed = lan.home()
                    .flowFrom(newStation().mac())
                    .sendTo(lan.remotePeer().mac(), 20);
            Flow admitted = lan.localPeer().send(lan.remotePeer().mac(), 20);

            assertReachesOnly(unconfirmed, lan.remotePeer());
            assertReachesOnly(admitted, lan.remotePeer());
            assertThat(relay.count(unconfirmed)).isEqualTo(20);
            assertThat(relay.count(admitted)).isZero();
        }
    }

    @Test
    void holdForwardsNothingUntilTheReflectorConfirms() {
        Lan lan = lans.get("hold");
        MacAddress mac = newStation().mac();
        rr.program().pause();

        Flow flow = lan.home()
                .flowFrom(mac)
                .streamTo(
                        List.of(lan.remotePeer().mac(), lan.localPeer().mac(), MacAddress.BROADCAST),
                        Duration.ofMillis(5));

        eventually(() ->
                assertThat(pe1.macs(lan.vni(), mac)).extracting(Rows.Mac::state).containsExactly("pending"));
        assertThat(pe1.metric(Metric.PENDING_SOURCES, "vpn=vpn300")).isEqualTo(1);
        throughout(A_WHILE, () -> assertThat(flow.copies()).isEmpty());
        rr.program().resume();
        flow.awaitMore(10, lan.remotePeer());
        assertThat(pe1.metric(Metric.ADMISSION_LATENCY)).isPositive();
    }

    @ParameterizedTest(name = "{0}, on another {1}")
    @CsvSource({"relay-first, PE", "relay-first, port", "hold, PE", "hold, port"})
    void aHostThatTakesAPinnedMacGetsNothingThroughAndTakesNothing(String mode, String where) {
        Lan lan = lans.get(mode);
        MacAddress mac = newStation().mac();
        setPolicy(
                lan,
                "pins",
                List.of(Map.of(
                        "mac", mac, "pe", pe1.address(), "port", lan.home().name())));
        admit(lan, lan.home(), mac, pe1);
        awaitDirect(lan.vni(), lan.remotePeer(), pe2, mac, pe1);
        Host thief = where.equals("PE") ? lan.otherPe() : lan.nextPort();
        Pe thiefsPe = where.equals("PE") ? pe2 : pe1;
        Flow fromAfar = lan.remotePeer().stream(mac);
        Flow fromNearby = lan.localPeer().stream(mac);
        Flow owners = streamAs(lan.home(), mac, lan.remotePeer().mac());

        Flow stolen = thief.flowFrom(mac)
                .streamTo(
                        List.of(lan.remotePeer().mac(), lan.localPeer().mac(), MacAddress.BROADCAST),
                        Duration.ofMillis(2));

        awaitRefused(lan, mac, thiefsPe);
        if (where.equals("PE")) {
            eventually(() -> assertThat(rr.routes(lan.vni(), mac))
                    .filteredOn(route -> route.status().equals("refused"))
                    .isNotEmpty()
                    .allSatisfy(route -> assertThat(route.reason()).contains("pin")));
            assertThat(rr.metric(Metric.REFUSED)).isPositive();
        }
        fromAfar.awaitMore(100, lan.home());
        assertBlocked(stolen);
        assertReachesOnly(fromAfar, lan.home());
        assertReachesOnly(fromNearby, lan.home());
        assertReachesOnly(owners, lan.remotePeer());
    }

    @Test
    void inOpenModeARefusedRouteIsNotReflectedAndDisplacesNothing() {
        Lan lan = lans.get("open");
        MacAddress mac = newStation().mac();
        setPolicy(lan, "pins", List.of(Map.of("mac", mac, "pe", pe1.address())));
        admit(lan, lan.home(), mac, pe1);

        streamAs(lan.otherPe(), mac, MacAddress.BROADCAST);

        awaitRefused(lan, mac, pe2);
        throughout(A_WHILE, () -> {
            assertThat(rr.vtepsOf(lan.vni(), mac)).containsExactly(pe1.address());
            assertThat(pe1.routes(lan.vni(), mac))
                    .extracting(Rows.Route::nextHop)
                    .containsOnly(pe1.address().toString());
        });
        eventually(() -> assertReachesOnly(lan.remotePeer().send(mac, 5), lan.home()));
    }

    @Test
    void aPinnedIpBelongsToItsMacAlone() {
        Lan lan = lans.get("open");
        Station owner = newStation();
        Station thief = owner.withMac(newStation().mac());
        setPolicy(lan, "pins", List.of(Map.of("mac", owner.mac(), "pe", pe1.address(), "ips", List.of(owner.ipv4()))));
        lan.home().carry(List.of(owner)).announce(owner, false);
        awaitBinding(lan.vni(), owner.ipv4(), owner.mac(), pe1, rr);

        lan.otherPe().announce(thief, false);

        eventually(() -> assertThat(pe2.neighbors(lan.vni(), owner.ipv4()))
                .extracting(Rows.Neighbor::state)
                .contains("refused"));
        awaitBinding(lan.vni(), owner.ipv4(), owner.mac(), pe1, rr);
        eventually(() -> assertThat(resolve(lan.remotePeer(), owner.ipv4())).containsExactly(owner.mac()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"open", "relay-first", "hold"})
    void aChangeOfPolicyReachesHostsThatWereAdmitted(String mode) {
        Lan lan = lans.get(mode);
        MacAddress mac = admitted(lan, lan.home(), pe1);
        Flow flow = streamAs(lan.home(), mac, lan.remotePeer().mac());

        setPolicy(lan, "pins", List.of(Map.of("mac", mac, "pe", pe2.address())));

        awaitRefused(lan, mac, pe1);
        awaitGone(lan.vni(), mac, rr);
        eventually(() -> assertBlocked(lan.home()
                .flowFrom(mac)
                .sendTo(lan.remotePeer().mac(), 5)
                .sendTo(lan.localPeer().mac(), 5)));

        rr.config().vpn(lan.vni()).unset("pins");
        rr.reload();
        awaitAdmitted(lan, mac, pe1);
        flow.awaitMore(10, lan.remotePeer());
    }

    @ParameterizedTest
    @ValueSource(strings = {"relay-first", "hold"})
    void pinnedOnlyAdmitsNoOtherMac(String mode) {
        Lan lan = lans.get(mode);
        MacAddress pinned = newStation().mac();
        MacAddress stranger = newStation().mac();
        rr.config().vpn(lan.vni()).set("pinned-only", true);
        setPolicy(
                lan,
                "pins",
                List.of(
                        Map.of("mac", pinned, "pe", pe1.address()),
                        Map.of("mac", lan.localPeer().mac(), "pe", pe1.address()),
                        Map.of("mac", lan.remotePeer().mac(), "pe", pe2.address())));
        admit(lan, lan.home(), pinned, pe1);

        Flow refused = streamAs(lan.nextPort(), stranger, lan.remotePeer().mac());

        awaitRefused(lan, stranger, pe1);
        assertBlocked(refused);
        assertReachesOnly(lan.home().flowFrom(pinned).sendTo(lan.remotePeer().mac(), 5), lan.remotePeer());
    }

    @Test
    void aPeStopsAtItsLimitOfMacs() {
        int vni = 500;
        rr.config().vpn(vni).set("macs-per-pe", 5);
        rr.reload();
        Host greedy = fabric.host("greedy", pe1, vni);
        Host modest = fabric.host("modest", pe2, vni);

        greedy.hello(newStations(8));
        modest.hello();

        eventually(() -> {
            assertThat(pe1.macs(vni))
                    .filteredOn(row -> row.state().equals("refused"))
                    .hasSize(3);
            assertThat(rr.remoteMacs(vni)).hasSize(5 + 1).containsKey(modest.mac());
        });
        assertThat(rr.metric(Metric.LIMITS_HIT, "limit=macs-per-pe")).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"open, 0", "hold, 1"})
    void aPortThatSendsFromRandomSourcesStopsAtItsLimit(String mode, int offset) {
        int vni = LIMITED + offset;
        pe1.config().vpn(vni).set("admission", mode).set("macs-per-port", PORT_LIMIT);
        Host noisy = fabric.host("noisy" + vni, pe1, vni);
        Host neighbor = fabric.host("neighbor" + vni, pe1, vni);
        Host remote = fabric.host("remote" + vni, pe2, vni);
        awaitTalking(neighbor, remote);
        awaitDirect(vni, neighbor, pe1, remote.mac(), pe2);
        Flow flow = neighbor.stream(remote.mac());
        long rss = pe1.program().rssBytes();
        long hits = pe1.metric(Metric.LIMITS_HIT, "limit=macs-per-port");
        long drops = rr.metric(Metric.SESSION_DROPS);

        new Random(offset)
                .longs(100_000, 0, 1L << 40)
                .forEach(bits -> noisy.transmit(Frames.hello(new MacAddress(6L << 40 | bits))));

        eventually(() -> {
            assertThat(pe1.metric(Metric.LIMITS_HIT, "limit=macs-per-port")).isGreaterThan(hits);
            assertThat(Collections.frequency(pe1.localMacs(vni).values(), noisy.name()))
                    .isLessThanOrEqualTo(PORT_LIMIT);
            assertThat(rr.remoteMacs(vni)).hasSize(PORT_LIMIT + 2);
        });
        streamAs(neighbor, newStation().mac(), remote.mac()).awaitMore(10, remote);
        assertDelivered(flow, remote);
        assertThat(pe1.program().rssBytes() - rss).isLessThan(100L << 20);
        assertThat(pe1.log().lines().filter(line -> line.contains(noisy.name()) && line.contains("macs-per-port")))
                .hasSizeBetween(1, 5);
        assertThat(rr.metric(Metric.SESSION_DROPS)).isEqualTo(drops);
    }

    @Test
    @Order(LAST)
    void admittedHostsKeepWorkingWhileTheReflectorAndThenTheAgentRestart() {
        Map<Flow, Host> flows = new HashMap<>();
        for (Lan lan : lans.values()) {
            awaitDirect(lan.vni(), lan.localPeer(), pe1, lan.remotePeer().mac(), pe2);
            flows.put(lan.localPeer().stream(lan.remotePeer().mac()), lan.remotePeer());
            flows.put(lan.remotePeer().stream(lan.localPeer().mac()), lan.localPeer());
        }

        for (Daemon daemon : List.of(rr, pe1)) {
            daemon.kill();
            daemon.restart();
            lans.values().forEach(lan -> admitted(lan, lan.home(), pe1));
        }

        flows.forEach((flow, receiver) -> assertDelivered(flow, receiver));
    }

    private void addLan(String mode, int vni) {
        rr.config().vpn(vni);
        Stream.of(pe1, pe2).forEach(pe -> pe.config().vpn(vni).set("admission", mode));
        lans.put(
                mode,
                new Lan(
                        vni,
                        fabric.host("home" + vni, pe1, vni),
                        fabric.host("next" + vni, pe1, vni),
                        fabric.host("local" + vni, pe1, vni),
                        fabric.host("other" + vni, pe2, vni),
                        fabric.host("remote" + vni, pe2, vni)));
    }

    private void setPolicy(Lan lan, String key, Object value) {
        rr.config().vpn(lan.vni()).set(key, value);
        rr.reload();
    }

    private static Flow streamAs(Host trunk, MacAddress source, MacAddress destination) {
        return trunk.flowFrom(source).streamTo(List.of(destination), Duration.ofMillis(5));
    }

    private MacAddress admitted(Lan lan, Host trunk, Pe pe) {
        MacAddress mac = newStation().mac();
        admit(lan, trunk, mac, pe);
        return mac;
    }

    private void admit(Lan lan, Host trunk, MacAddress mac, Pe pe) {
        try (Flow flow = streamAs(trunk, mac, lan.remotePeer().mac())) {
            awaitAdmitted(lan, mac, pe);
            flow.awaitMore(5, lan.remotePeer());
        }
    }

    private void awaitAdmitted(Lan lan, MacAddress mac, Pe pe) {
        awaitOwner(lan.vni(), mac, pe, rr);
        eventually(() -> {
            assertThat(pe.macs(lan.vni(), mac)).extracting(Rows.Mac::state).containsExactly("local");
            assertThat(pe.localMacs(lan.vni())).containsKey(mac);
            assertThat(pe.metric(Metric.KERNEL_BACKLOG)).isZero();
        });
    }

    private static void awaitRefused(Lan lan, MacAddress mac, Pe pe) {
        eventually(() -> assertThat(pe.macs(lan.vni(), mac)).anySatisfy(row -> {
            assertThat(row.state()).isEqualTo("refused");
            assertThat(row.reason()).contains("pin");
        }));
    }
}
