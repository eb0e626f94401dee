package io.leanleaf.lab.forwarding;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertBlocked;
import static io.leanleaf.lab.support.Checks.assertBroadcastOnce;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.FdbWatch;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.support.Transfer;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The MAC cache of the first PE, beside a trunk of 500 MACs, a conversational PE and one with the full table. */
class CacheIT extends Scenario {
    private static final int VNI = 100;
    private static final int SMALL_SWITCH = 200;
    private static final Duration PACE = Duration.ofMillis(2);

    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Pe conversational;
    private Pe full;
    private Host a;
    private Host besideA;
    private Host trunk;
    private Host c;
    private Host f;
    private List<MacAddress> remote;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        conversational = fabric.pe("pe3");
        conversational.config().set("mac-table.mode", "conversational");
        full = fabric.pe("pe4");
        full.config().set("mac-table.mode", "full");
        a = fabric.host("a", pe1, VNI);
        besideA = fabric.host("beside-a", pe1, VNI);
        trunk = fabric.host("trunk", pe2, VNI);
        c = fabric.host("c", conversational, VNI);
        f = fabric.host("f", full, VNI);
        fabric.start();

        List<Station> stations = newStations(500);
        remote = Station.macs(stations);
        trunk.hello().hello(stations);
        eventually(() -> assertThat(rr.remoteMacs(VNI).keySet()).containsAll(remote));
    }

    @BeforeEach
    void emptyTheCache() {
        pe1.config().unset("mac-table.idle-time").set("hosts.ageing-time", "300s");
        setLimit(0);
        eventually(() -> assertThat(pe1.remoteMacs(VNI)).isEmpty());
    }

    @Test
    void withLimitEightEveryFrameArrivesAndTheTableStaysWithinEight() {
        setLimit(8);
        Flow flow = a.flowFrom(a.mac()).streamTo(remote, PACE);

        Set<MacAddress> everHeld = new HashSet<>();
        Wait.until("every MAC was sent to twice, and entries were replaced", () -> {
            Set<MacAddress> held = pe1.remoteMacs(VNI).keySet();
            assertThat(held).hasSizeLessThanOrEqualTo(8);
            everHeld.addAll(held);
            return flow.sent() > 2 * remote.size() && everHeld.size() > 8;
        });
        assertReachesOnly(flow, trunk);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withLimitZeroTcpAndFullSizePacketsCrossTheRelay(boolean v6) {
        require("ethtool");
        require("ping");
        assertThat(a.namespace().run("ethtool", "-k", Host.LINK))
                .contains("tcp-segmentation-offload: on", "tx-checksumming: on");
        a.enableIpv6();
        trunk.enableIpv6();
        byte[] data = new byte[10_000_000];
        new Random(1).nextBytes(data);
        long relayed = rr.metric(Metric.RELAYED_BYTES);

        assertThat(Arrays.mismatch(Transfer.overTcp(a, trunk, v6, data), data))
                .as("first wrong octet")
                .isEqualTo(-1);
        Transfer.pingFullSize(a, trunk, v6);

        assertThat(pe1.remoteMacs(VNI)).isEmpty();
        eventually(() -> assertThat(rr.metric(Metric.RELAYED_BYTES) - relayed).isGreaterThan(data.length));
    }

    @Test
    void theLeastRecentlyUsedEntryMakesRoom() {
        setLimit(4);
        List<MacAddress> busy = remote.subList(0, 3);
        Flow flow = a.flowFrom(a.mac()).streamTo(busy, PACE);
        busy.forEach(mac -> awaitOwner(VNI, mac, pe2, pe1));
        awaitDirect(VNI, a, pe1, remote.get(3), pe2);

        awaitDirect(VNI, a, pe1, remote.get(4), pe2);

        assertThat(pe1.remoteMacs(VNI)).containsOnlyKeys(remote.get(0), remote.get(1), remote.get(2), remote.get(4));
        assertThat(pe1.metric(Metric.EVICTIONS, "reason=limit")).isPositive();
        assertReachesOnly(flow, trunk);
    }

    @Test
    void anIdleEntryLeavesWithItsSubscriptionAndABusyOneStays() {
        pe1.config().set("mac-table.idle-time", "2s");
        setLimit(100);
        MacAddress busy = remote.get(10);
        MacAddress idle = remote.get(11);
        Flow flow = a.stream(busy);
        awaitOwner(VNI, busy, pe2, pe1);
        try (FdbWatch watch = new FdbWatch(pe1)) {
            awaitDirect(VNI, a, pe1, idle, pe2);
            int pulls = rr.peer(pe1).orElseThrow().pulls();

            awaitGone(VNI, idle, pe1);

            eventually(() -> {
                assertThat(pe1.routes(VNI, idle)).isEmpty();
                assertThat(rr.peer(pe1).orElseThrow().pulls()).isLessThan(pulls);
            });
            assertThat(watch.changesOf(busy)).noneMatch(change -> change.startsWith("Deleted"));
        }
        assertThat(pe1.metric(Metric.EVICTIONS, "reason=idle")).isPositive();
        assertReachesOnly(flow, trunk);
    }

    @Test
    void manyFramesToOneUnknownMacCauseFewPulls() {
        setLimit(100);
        long before = rr.metric(Metric.PULLS_SERVED);

        a.send(newStation().mac(), 2000);
        awaitDirect(VNI, a, pe1, remote.get(20), pe2);

        assertThat(rr.metric(Metric.PULLS_SERVED) - before).isBetween(2L, 10L);
    }

    @Test
    void aScanNeitherEvictsLiveFlowsNorLoadsTheReflector() {

        setLimit(8);
        List<MacAddress> live = remote.subList(30, 34);
        Flow flow = a.flowFrom(a.mac()).streamTo(live, PACE);
        live.forEach(mac -> awaitOwner(VNI, mac, pe2, pe1));
        int subscribed = rr.peer(pe1).orElseThrow().pulls();
        long served = rr.metric(Metric.PULLS_SERVED);
        long start = System.nanoTime();

        try (FdbWatch watch = new FdbWatch(pe1)) {
            besideA.flowFrom(besideA.mac()).sendToEach(Station.macs(newStations(10_000)));
            flow.awaitMore(500, trunk);
            live.forEach(mac -> assertThat(watch.changesOf(mac)).noneMatch(change -> change.startsWith("Deleted")));
        }

        long pulls = rr.metric(Metric.PULLS_SERVED) - served;
        long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
        assertThat(pulls).as("pulls, against a port's 256 in 2 s").isLessThanOrEqualTo(256 + 128 * (seconds + 2));
        assertThat(pe1.remoteMacs(VNI).keySet()).containsExactlyElementsOf(live);
        assertReachesOnly(flow, trunk);
        eventually(() -> assertThat(rr.peer(pe1).orElseThrow().pulls())
                .as("pulls once the scan's have timed out")
                .isLessThanOrEqualTo(subscribed));
    }

    @Test
    void aHostThatWasSilentBeyondTheAgeingTimeIsStillReachable() {
        pe1.config().set("hosts.ageing-time", "1s");
        setLimit(100);
        Station sleeper = newStation();
        besideA.hello(List.of(sleeper));
        awaitDirect(VNI, trunk, pe2, sleeper.mac(), pe1);

        awaitGone(VNI, sleeper.mac(), rr, pe2, full);

        for (Host sender : List.of(trunk, a, f)) {
            assertDelivered(sender.send(sleeper.mac(), 5), besideA);
        }
    }

    @Test
    @Order(FIRST)
    void aConversationalPeKnowsAllRoutesAndInstallsThoseInUse() {
        eventually(() -> assertThat(conversational.routes(VNI))
                .extracting(Rows.Route::mac)
                .containsAll(remote.stream().map(MacAddress::toString).toList()));
        assertThat(conversational.remoteMacs(VNI)).isEmpty();

        Flow flow = c.stream(remote.getFirst());
        awaitOwner(VNI, remote.getFirst(), pe2, conversational);
        flow.awaitMore(20, trunk);

        assertReachesOnly(flow, trunk);
        assertThat(conversational.remoteMacs(VNI)).containsOnlyKeys(remote.getFirst());
    }

    @Test
    void aFullPeInstallsEverythingAndNeedsNoRelay() {
        eventually(() -> assertThat(full.remoteMacs(VNI).keySet()).containsAll(remote));
        awaitDefault(VNI, full, pe1, pe2, conversational);

        try (Capture relay = rr.capture(_ -> true)) {
            Flow flow = f.flowFrom(f.mac()).sendToEach(remote);
            assertReachesOnly(flow, trunk);
            assertThat(relay.count(flow)).isZero();
        }
    }

    @Test
    void broadcastsArriveOnceBetweenAllThreeModes() {
        awaitDefault(VNI, full, pe1, pe2, conversational);
        assertBroadcastOnce(a, besideA, trunk, c, f);
    }

    @Test
    void theRelayCanDropUnknownUnicast() {
        MacAddress unknown = newStation().mac();
        rr.config().set("relay.unknown-unicast", "drop");
        rr.reload();
        try {
            eventually(() -> assertBlocked(a.send(unknown, 3)));
            assertReachesOnly(a.send(remote.getFirst(), 5), trunk);
            assertReachesOnly(a.send(MacAddress.BROADCAST, 5), besideA, trunk, c, f);
        } finally {
            rr.config().unset("relay.unknown-unicast");
            rr.reload();
            Wait.until("the relay floods again", () -> a.send(unknown, 1).receivedBy(trunk) > 0);
        }
    }

    @Test
    @Order(LAST)
    void aConfiguredDefaultNeedsNoDefaultRoute() {
        pe1.config().vpn(SMALL_SWITCH).set("default-via", pe2.address());
        Host small = fabric.host("small", pe1, SMALL_SWITCH);
        Host big = fabric.host("big", pe2, SMALL_SWITCH);
        awaitDefault(SMALL_SWITCH, pe1, pe2);
        awaitTalking(small, big);

        try (Capture relay = rr.capture(_ -> true)) {
            Flow flow = small.send(big.mac(), 20);
            assertReachesOnly(flow, big);
            assertThat(relay.count(flow)).isZero();
        }
        assertThat(pe1.vpn(SMALL_SWITCH).orElseThrow().forwarding()).isEqualTo("default-via");
    }

    private void setLimit(int limit) {
        pe1.config().set("mac-table.limit", limit);
        pe1.reload();
    }
}
