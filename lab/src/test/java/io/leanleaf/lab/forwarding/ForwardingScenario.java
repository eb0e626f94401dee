package io.leanleaf.lab.forwarding;

import static io.leanleaf.lab.os.Wait.throughout;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitBinding;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.support.Transfer;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One reflector and three PEs with default settings. The host on the third PE never sends. */
abstract class ForwardingScenario extends Scenario {
    static final int BLUE = 100;
    static final int RED = 200;

    Daemon rr;
    Pe pe1;
    Pe pe2;
    Pe pe3;
    Host a;
    Host besideA;
    Host b;
    Host besideB;
    Host silent;
    Host redA;
    Host redB;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        pe3 = fabric.pe("pe3");
        a = fabric.host("a", pe1, BLUE);
        besideA = fabric.host("beside-a", pe1, BLUE);
        b = fabric.host("b", pe2, BLUE);
        besideB = fabric.host("beside-b", pe2, BLUE);
        silent = fabric.host("silent", pe3, BLUE);
        redA = fabric.host("red-a", pe1, RED, a.station());
        redB = fabric.host("red-b", pe3, RED, b.station());
    }

    @Test
    @Order(FIRST)
    void theVeryFirstFrameArrivesOnceAllAreReady() {
        assertDelivered(a.send(b.mac(), 1), b);
        Stream.of(pe1, pe2, pe3).forEach(pe -> assertThat(pe.defaultVteps(BLUE)).containsExactly(rr.address()));
    }

    @Test
    void aFlowTurnsFromRelayedToDirectWithoutLoss() {
        MacAddress mac = knownBehindB();
        try (Capture relay = rr.capture(_ -> true)) {
            Flow flow = a.stream(mac);
            awaitOwner(BLUE, mac, pe2, pe1);
            flow.awaitMore(5, b);
            int relayed = relay.count(flow);
            flow.awaitMore(100, b);

            assertReachesOnly(flow, b);
            assertThat(relayed).isPositive();
            assertThat(relay.count(flow)).isEqualTo(relayed);
        }
    }

    @Test
    void aFlowToAHostThatSpeaksOnlyLaterTurnsDirectToo() {
        Station late = newStation();
        Flow flow = a.stream(late.mac());
        flow.awaitMore(20, b);

        b.hello(List.of(late));
        awaitOwner(BLUE, late.mac(), pe2, rr, pe1);
        flow.awaitMore(20, b);
        assertDelivered(flow, b);
    }

    @Test
    void aPeWhoseHostsAreSilentHoldsNoRemoteMacAndAdvertisesNone() {
        awaitTalking(a, b);
        a.announce(a.station(), false);
        awaitBinding(BLUE, a.ip(false), a.mac(), pe1, rr);
        assertDelivered(a.send(newStation().mac(), 3), silent);

        throughout(Duration.ofMillis(500), () -> {
            assertThat(pe3.remoteMacs(BLUE)).isEmpty();
            assertThat(pe3.localMacs(BLUE)).isEmpty();
            assertThat(pe3.routes(BLUE))
                    .filteredOn(route -> route.type() == 2)
                    .extracting(Rows.Route::mac)
                    .containsExactly(MacAddress.ZERO.toString());
        });
        assertThat(rr.routes(BLUE, a.mac()))
                .extracting(Rows.Route::nextHop)
                .containsOnly(pe1.address().toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"ff:ff:ff:ff:ff:ff", "01:00:5e:01:02:03", "02:99:99:99:99:99"})
    void aFloodedFrameReachesEveryOtherHostOnceAndNeverItsSender(String destination) {
        assertReachesOnly(a.send(MacAddress.parse(destination), 20), besideA, b, besideB, silent);
    }

    @Test
    void unicastToAKnownHostReachesNoOtherEvenWhileRelayed() {
        assertReachesOnly(a.send(knownBehindB(), 50), b);

        besideA.hello();
        awaitOwner(BLUE, besideA.mac(), pe1, rr);
        assertReachesOnly(a.send(besideA.mac(), 50), besideA);
    }

    @Test
    void twoVpnsWithTheSameAddressesNeverMix() {
        b.hello();
        redB.hello();
        awaitOwner(BLUE, b.mac(), pe2, rr);
        awaitOwner(RED, b.mac(), pe3, rr);

        Flow blue = a.stream(b.mac());
        Flow red = redA.stream(b.mac());
        awaitOwner(BLUE, b.mac(), pe2, pe1);
        awaitOwner(RED, b.mac(), pe3, pe1);
        red.awaitMore(20, redB);

        assertReachesOnly(blue, b);
        assertReachesOnly(red, redB);
        assertReachesOnly(redA.send(MacAddress.BROADCAST, 5), redB);
        assertThat(redA.pings(redB.ip(false))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void hostsExchangeFullSizePackets(boolean v6) {
        require("ping");
        a.enableIpv6();
        b.enableIpv6();

        Transfer.pingFullSize(a, b, v6);
        assertThat(a.neighbor(b.ip(v6))).contains(b.mac());
    }

    @Test
    void aMacIsWithdrawnWhenItsPortLosesCarrier() {
        Station leaver = newStation();
        besideB.hello(List.of(leaver));
        awaitDirect(BLUE, a, pe1, leaver.mac(), pe2);

        besideB.setLink(false);
        try {
            awaitGone(BLUE, leaver.mac(), rr, pe1);
            assertThat(rr.routes(BLUE, leaver.mac())).isEmpty();
        } finally {
            besideB.setLink(true);
            awaitTalking(a, besideB);
        }
    }

    private MacAddress knownBehindB() {
        Station station = newStation();
        b.hello(List.of(station));
        awaitOwner(BLUE, station.mac(), pe2, rr);
        return station.mac();
    }
}
