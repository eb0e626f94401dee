package io.leanleaf.lab.hosts;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.os.Wait.throughout;
import static io.leanleaf.lab.support.Checks.awaitBinding;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.resolve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Frame;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Learning, answering and ageing of ARP and ND. The third PE is conversational, ages fast and has a low rate limit. */
class NeighborsIT extends Scenario {
    private static final int VNI = 100;
    private static final MacAddress PROBER = MacAddress.parse("02:4c:4c:00:00:01");
    private static final Duration AGEING = Duration.ofSeconds(3);

    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Pe pe3;
    private Host a;
    private Host besideA;
    private Host trunk;
    private Host c;
    private Host besideC;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        pe3 = fabric.pe("pe3");
        pe1.config().set("hosts.neighbor-rate", 100_000);
        pe2.config().set("hosts.neighbor-rate", 100_000);
        pe3.config()
                .set("mac-table.mode", "conversational")
                .set("hosts.ageing-time", AGEING.toSeconds() + "s")
                .set("hosts.neighbor-rate", 100);
        a = fabric.host("a", pe1, VNI);
        besideA = fabric.host("beside-a", pe1, VNI);
        trunk = fabric.host("trunk", pe2, VNI);
        c = fabric.host("c", pe3, VNI);
        besideC = fabric.host("beside-c", pe3, VNI);
    }

    enum Sighting {
        ARP_REQUEST,
        ARP_REPLY,
        GRATUITOUS_ARP,
        SOLICITED_NA,
        UNSOLICITED_NA
    }

    @ParameterizedTest
    @EnumSource
    void aBindingIsLearntWithoutAnAddressOnTheBridge(Sighting sighting) {
        Station station = newStation();
        boolean v6 = sighting == Sighting.SOLICITED_NA || sighting == Sighting.UNSOLICITED_NA;

        trunk.transmit(
                switch (sighting) {
                    case ARP_REQUEST -> Frames.request(station, newStation().ipv4());
                    case ARP_REPLY, SOLICITED_NA -> Frames.reply(station.mac(), station.ip(v6), a.mac(), a.ip(v6));
                    case GRATUITOUS_ARP, UNSOLICITED_NA -> Frames.announcement(station.mac(), station.ip(v6));
                });

        awaitBinding(VNI, station.ip(v6), station.mac(), pe2, rr);
        assertThat(pe2.neighbors(VNI, station.ip(v6)))
                .extracting(Rows.Neighbor::state, Rows.Neighbor::port)
                .containsExactly(tuple("local", "trunk"));
        assertThat(pe2.namespace().run("ip", "-o", "address", "show", "dev", "br100"))
                .isEmpty();
    }

    @Test
    void nothingIsLearntFromASolicitation() {
        Station asker = newStation();

        trunk.transmit(Frames.request(asker, newStation().ipv6()));
        known(true);

        assertThat(pe2.neighbors(VNI, asker.ipv6())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"pe1, false", "pe1, true", "pe3, false", "pe3, true"})
    void onlyAnExchangeByALocalHostBringsAMacIn(String where, boolean v6) {
        Pe pe = where.equals("pe1") ? pe1 : pe3;
        Host asker = where.equals("pe1") ? a : c;
        Station station = known(v6);
        throughout(
                Duration.ofMillis(250),
                () -> assertThat(pe.vtepsOf(VNI, station.mac())).isEmpty());

        assertThat(resolve(asker, station.ip(v6))).containsExactly(station.mac());

        awaitOwner(VNI, station.mac(), pe2, pe);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void thePeAnswersForWhatItHolds(boolean v6) {
        Station remote = known(v6);
        Station local = newStation();
        besideA.announce(local, v6);
        awaitDirect(VNI, a, pe1, remote.mac(), pe2);
        awaitBinding(VNI, remote.ip(v6), remote.mac(), pe2, pe1);
        awaitBinding(VNI, local.ip(v6), local.mac(), pe1, pe1);
        awaitWritten(pe1);

        try (Capture relayed = rr.capture(frame -> isHostsRequest(frame.inner()))) {
            assertThat(resolve(a, remote.ip(v6))).containsExactly(remote.mac());
            assertThat(resolve(a, local.ip(v6))).containsExactly(local.mac());
            assertThat(relayed.frames()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void resolvingAThousandKnownHostsTroublesNoBystander(boolean v6) {
        List<Station> stations = newStations(1000);
        Map<IpAddress, MacAddress> expected =
                stations.stream().collect(Collectors.toMap(station -> station.ip(v6), Station::mac));
        for (int from = 0; from < stations.size(); from += 100) {
            stations.subList(from, from + 100).forEach(station -> trunk.announce(station, v6));
            Station last = stations.get(from + 99);
            awaitBinding(VNI, last.ip(v6), last.mac(), pe2, rr);
        }
        awaitWritten(rr);
        long answered = rr.metric(Metric.ADDRESS_REQUESTS, "result=answered");

        try (Capture answers = a.capture(Frame::isClaim);
                Capture nearby = besideA.capture(NeighborsIT::isHostsRequest);
                Capture faraway = c.capture(NeighborsIT::isHostsRequest)) {
            stations.forEach(station -> a.transmit(Frames.request(a.station(), station.ip(v6))));

            eventually(() -> assertThat(answers.frames()).hasSize(stations.size()));
            assertThat(answers.frames().stream().collect(Collectors.toMap(Frame::subject, Frame::claimedMac)))
                    .isEqualTo(expected);
            assertThat(nearby.frames()).isEmpty();
            assertThat(faraway.frames()).isEmpty();
        }
        eventually(() -> assertThat(rr.metric(Metric.ADDRESS_REQUESTS, "result=answered"))
                .isGreaterThan(answered));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRequestForAnUnknownAddressIsFloodedOnce(boolean v6) {
        Station shy = newStation();
        trunk.carry(List.of(shy));
        Predicate<Frame> request =
                frame -> isHostsRequest(frame) && frame.subject().equals(shy.ip(v6));

        try (Capture echo = a.capture(request);
                Capture nearby = besideA.capture(request);
                Capture faraway = c.capture(request)) {
            assertThat(resolve(a, shy.ip(v6))).containsExactly(shy.mac());

            assertThat(nearby.frames()).hasSize(1);
            assertThat(faraway.frames()).hasSize(1);
            assertThat(echo.frames()).isEmpty();
        }
        eventually(() ->
                assertThat(rr.metric(Metric.ADDRESS_REQUESTS, "result=flooded")).isPositive());
    }

    @Test
    void aQuietHostIsProbedAndWithdrawnOnlyIfItDoesNotAnswer() {
        Station living = newStation();
        Station dead = newStation();
        Station foreign = known(false);
        c.carry(List.of(living));
        try (Capture probes =
                c.capture(frame -> frame.isRequest() && frame.source().equals(PROBER))) {
            for (boolean v6 : List.of(false, true)) {
                c.announce(living, v6);
                c.announce(dead, v6);
                awaitBinding(VNI, dead.ip(v6), dead.mac(), pe3, rr);
            }

            throughout(AGEING.multipliedBy(2), () -> {
                assertThat(rr.neighbors(VNI, living.ipv4())).hasSize(1);
                assertThat(rr.neighbors(VNI, living.ipv6())).hasSize(1);
                assertThat(rr.vtepsOf(VNI, living.mac())).containsExactly(pe3.address());
            });

            eventually(() -> assertThat(rr.routes(VNI, dead.mac())).isEmpty());
            assertThat(probes.frames())
                    .extracting(Frame::subject)
                    .contains(living.ipv4(), living.ipv6(), dead.ipv4(), dead.ipv6())
                    .doesNotContain(foreign.ipv4());
        }
        assertThat(pe3.neighbors(VNI, foreign.ipv4()))
                .as("a binding that another PE owns")
                .hasSize(1);
    }

    @Test
    void badFramesAreCountedAndIgnored() {
        Station station = newStation();
        byte[] arp = Frames.announcement(station.mac(), station.ipv4());
        byte[] advertisement = Frames.announcement(station.mac(), station.ipv6());
        List<byte[]> bad = List.of(
                Arrays.copyOf(arp, 34),
                with(arp, 18, 9), // hardware address length
                with(advertisement, 21, 64), // hop limit
                with(advertisement, 56, ~advertisement[56]), // checksum
                with(advertisement, 79, 0), // option length
                Arrays.copyOf(advertisement, 70));
        long ignored = pe2.metric(Metric.IGNORED_FRAMES, "reason=malformed");

        bad.forEach(trunk::transmit);
        known(false);

        // The kernel may drop the two truncated frames before the agent sees them.
        eventually(() -> assertThat(pe2.metric(Metric.IGNORED_FRAMES, "reason=malformed") - ignored)
                .isBetween(4L, 6L));
        assertThat(pe2.neighbors(VNI))
                .extracting(Rows.Neighbor::mac)
                .doesNotContain(station.mac().toString());
    }

    @Test
    @Order(LAST)
    void aStormIsLimitedToItsPortAndStarvesNothing() {
        Station stormy = newStation();
        Station calm = newStation();
        besideC.carry(List.of(calm));
        byte[] frame = Frames.announcement(stormy.mac(), stormy.ipv4());

        for (int i = 0; i < 50_000; i++) {
            c.transmit(frame);
            if (i == 25_000) {
                besideC.announce(calm, false);
            }
        }

        awaitBinding(VNI, calm.ipv4(), calm.mac(), pe3, rr);
        eventually(() ->
                assertThat(pe3.metric(Metric.IGNORED_FRAMES, "reason=rate")).isPositive());
        assertThat(rr.metric(Metric.SESSION_DROPS)).isZero();
    }

    /** A station on the trunk that announced itself and answers nothing, so that any answer is the fabric's. */
    private Station known(boolean v6) {
        Station station = newStation();
        trunk.announce(station, v6);
        awaitBinding(VNI, station.ip(v6), station.mac(), pe2, rr);
        awaitOwner(VNI, station.mac(), pe2, rr);
        awaitWritten(rr);
        return station;
    }

    private static void awaitWritten(Daemon daemon) {
        eventually(() -> assertThat(daemon.metric(Metric.KERNEL_BACKLOG)).isZero());
    }

    private static boolean isHostsRequest(Frame frame) {
        return frame.isRequest() && !frame.source().equals(PROBER);
    }

    private static byte[] with(byte[] frame, int offset, int value) {
        byte[] changed = frame.clone();
        changed[offset] = (byte) value;
        return changed;
    }
}
