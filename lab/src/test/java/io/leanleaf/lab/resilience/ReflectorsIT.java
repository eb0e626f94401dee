package io.leanleaf.lab.resilience;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertBroadcastOnce;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static io.leanleaf.lab.support.Checks.linesAbout;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Two reflectors. PE1 caches nothing, so all its frames are relayed. PE3 knows only RR2, and one that never comes. */
class ReflectorsIT extends Scenario {
    private static final int VNI = 100;
    private static final int OTHER = 200;

    private Daemon rr1;
    private Daemon rr2;
    private Pe pe1;
    private Pe pe2;
    private Pe pe3;
    private Host a;
    private Host b;
    private Host c;
    private Host otherA;
    private Host otherB;

    @Override
    protected void build() {
        rr1 = fabric.reflector("rr1");
        rr2 = fabric.reflector("rr2");
        pe1 = fabric.pe("pe1");
        pe1.config().set("mac-table.limit", 0);
        pe2 = fabric.pe("pe2");
        pe3 = fabric.pe("pe3");
        pe3.config().set("bgp.reflectors", List.of("192.0.2.200", rr2.address()));
        a = fabric.host("a", pe1, VNI);
        b = fabric.host("b", pe2, VNI);
        c = fabric.host("c", pe3, VNI);
        otherA = fabric.host("other-a", pe1, OTHER);
        otherB = fabric.host("other-b", pe2, OTHER);
    }

    @BeforeEach
    void awaitBothRelays() {
        fabric.heal(rr1);
        rr1.unblock();
        rr2.unblock();
        Stream.of(pe1, pe2).forEach(pe -> awaitDefault(VNI, pe, rr1, rr2));
        awaitDefault(VNI, pe3, rr2);
        Stream.of(rr1, rr2).forEach(rr -> awaitDefault(VNI, rr, pe1, pe2, pe3));
        // A PE probes its relays in the name of a host.
        Stream.of(a, b, c).forEach(Host::hello);
        awaitOwner(VNI, b.mac(), pe2, rr1, rr2);
    }

    @Test
    void missesSpreadOverBothRelays() {
        try (Capture first = rr1.capture(_ -> true);
                Capture second = rr2.capture(_ -> true)) {
            List<Flow> flows =
                    Stream.generate(() -> a.send(b.mac(), 1)).limit(100).toList();

            flows.forEach(flow -> assertDelivered(flow, b));
            assertThat(flows.stream().mapToInt(first::count).sum()).isBetween(15, 85);
            assertThat(flows)
                    .allSatisfy(flow ->
                            assertThat(first.count(flow) + second.count(flow)).isEqualTo(1));
        }
    }

    @Test
    void eachBroadcastArrivesOnce() {
        assertBroadcastOnce(a, b, c);
    }

    @Test
    void reflectorsShareTheirRoutesWithoutALoop() {
        Station station = newStation();

        c.hello(List.of(station));

        awaitOwner(VNI, station.mac(), pe3, rr1, rr2);
        assertThat(rr1.routes(VNI, station.mac()))
                .extracting(Rows.Route::peer)
                .containsExactly(rr2.address().toString());
        assertThat(rr2.routes(VNI, station.mac()))
                .extracting(Rows.Route::peer)
                .containsExactly(pe3.address().toString());
        pe3.namespace().run("bridge", "fdb", "del", station.mac().toString(), "dev", "c", "master");
        awaitGone(VNI, station.mac(), rr1, rr2);
    }

    @Test
    void bfdTakesADeadReflectorOut() {
        eventually(() -> assertThat(pe1.peer(rr1).orElseThrow().bfd()).isEqualTo("up"));

        fabric.partition(rr1);

        // The hold time is longer than the deadline, so only BFD can end the session this soon.
        eventually(() -> assertThat(pe1.peer(rr1).orElseThrow().state()).isNotIn("established", "restarting"));
        Stream.of(pe1, pe2).forEach(pe -> awaitDefault(VNI, pe, rr2));
        assertBroadcastOnce(a, b, c);
    }

    @Test
    void aPeLeavesARelayThatDropsVxlanAndSaysSo() {
        long failures = pe1.metric(Metric.RELAY_FAILURES);
        int lines = linesAbout(pe1, rr1.address()).size();

        rr1.block("udp dport 4789");

        Stream.of(pe1, pe2).forEach(pe -> awaitDefault(VNI, pe, rr2));
        assertThat(pe1.hasSession(rr1)).isTrue();
        assertThat(pe1.metric(Metric.RELAY_FAILURES)).isGreaterThan(failures);
        assertThat(linesAbout(pe1, rr1.address()).stream().skip(lines))
                .anySatisfy(line -> assertThat(line).containsIgnoringCase("relay"));
        assertBroadcastOnce(a, b, c);
    }

    @Test
    void withNoRelayAPeBecomesAnOrdinaryOneAndShrinksAgain() {
        List<Station> unused = newStations(50);
        a.hello(unused);

        rr1.block("udp dport 4789");
        rr2.block("udp dport 4789");

        awaitDefault(VNI, pe1, pe2, pe3);
        awaitDefault(VNI, pe2, pe1, pe3);
        awaitDefault(VNI, pe3, pe1, pe2);
        eventually(() -> assertThat(pe2.remoteMacs(VNI).keySet()).containsAll(Station.macs(unused)));
        assertThat(pe2.vpn(VNI).orElseThrow().forwarding()).isEqualTo("flood");
        assertBroadcastOnce(a, b, c);
        awaitOwner(VNI, b.mac(), pe2, pe1);
        Flow flow = a.stream(b.mac());

        rr2.unblock();

        Stream.of(pe1, pe2).forEach(pe -> awaitDefault(VNI, pe, rr2));
        eventually(() -> {
            assertThat(pe1.remoteMacs(VNI)).isEmpty();
            assertThat(pe2.remoteMacs(VNI).keySet()).doesNotContainAnyElementsOf(Station.macs(unused));
            assertThat(pe2.routes(VNI, unused.getFirst().mac())).isEmpty();
        });
        assertDelivered(flow, b);
    }

    @Test
    void heavyRouteLoadCausesNoFalseAlarm() {
        List<Daemon> all = List.of(rr1, rr2, pe1, pe2, pe3);
        Supplier<List<Long>> alarms = () -> all.stream()
                .map(daemon -> daemon.metric(Metric.SESSION_DROPS) + daemon.metric(Metric.RELAY_FAILURES))
                .toList();
        Stream.of(pe1, pe2).forEach(pe -> awaitDefault(OTHER, pe, rr1, rr2));
        List<Long> before = alarms.get();

        otherB.hello(newStations(50_000));
        Stream.of(rr1, rr2)
                .forEach(rr -> eventually(() -> assertThat(rr.metric(Metric.FABRIC_MACS, "vpn=" + nameOf(rr)))
                        .isGreaterThanOrEqualTo(50_000)));
        otherB.setLink(false);
        Stream.of(rr1, rr2)
                .forEach(rr -> eventually(() -> assertThat(
                                rr.metric(Metric.FABRIC_MACS, "vpn=" + nameOf(rr)) + rr.metric(Metric.KERNEL_BACKLOG))
                        .isLessThan(10)));
        otherB.setLink(true);

        assertThat(alarms.get()).isEqualTo(before);
    }

    @Test
    @Order(LAST)
    void reflectorsCanSplitTheVpns() {
        rr1.config().set("relay.only-listed-vpns", true).vpn(OTHER);
        rr2.config().set("relay.only-listed-vpns", true).vpn(VNI);
        rr1.reload();
        rr2.reload();

        for (Pe pe : List.of(pe1, pe2)) {
            awaitDefault(OTHER, pe, rr1);
            awaitDefault(VNI, pe, rr2);
        }
        awaitTalking(otherA, otherB);
        assertBroadcastOnce(otherA, otherB);
        assertBroadcastOnce(a, b, c);
    }

    private static String nameOf(Daemon reflector) {
        return reflector.vpn(OTHER).orElseThrow().name();
    }
}
