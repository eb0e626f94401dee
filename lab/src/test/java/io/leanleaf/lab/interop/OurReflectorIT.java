package io.leanleaf.lab.interop;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertBroadcastOnce;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitGone;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.node.GoBgp;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Rows;
import java.util.List;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Two PEs of ours, an FRR PE with bfdd and a GoBGP client, under our reflector. */
class OurReflectorIT extends Scenario {
    private static final int VNI = 100;

    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Frr frr;
    private GoBgp gobgp;
    private Host a;
    private Host b;
    private Host f;

    @Override
    protected void build() {
        require("vtysh");
        require("gobgpd");
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        frr = fabric.frrPe("frr").withBfd();
        gobgp = fabric.goBgpClient("gobgp");
        a = fabric.host("a", pe1, VNI);
        b = fabric.host("b", pe2, VNI);
        f = fabric.host("f", frr, VNI);
        fabric.start();
        awaitDefault(VNI, rr, pe1, pe2, frr);
        awaitDefault(VNI, frr, pe1, pe2);
    }

    @Test
    void trafficFlowsBothWaysOnDefaultRouteTargets() {
        assertThat(a.pings(f.ip(false))).isTrue();
        awaitDirect(VNI, a, pe1, f.mac(), frr);
        awaitOwner(VNI, a.mac(), pe1, frr);

        assertReachesOnly(a.send(f.mac(), 20), f);
        assertReachesOnly(f.send(a.mac(), 20), a);
    }

    @Test
    void noBroadcastIsDoubled() {
        assertBroadcastOnce(a, b, f);
    }

    @Test
    void otherSpeakersGetTheFullTableAndNoDefaultRoute() {
        List<Station> stations = newStations(20);

        b.hello(stations);

        eventually(() -> assertThat(frr.remoteMacs(VNI).keySet()).containsAll(Station.macs(stations)));
        eventually(() -> assertThat(gobgp.cli("global rib -a evpn"))
                .contains(stations.stream()
                        .map(station -> station.mac().toString())
                        .toList()));
        assertThat(gobgp.cli("global rib -a evpn")).doesNotContain("mac:" + MacAddress.ZERO);
        assertThat(frr.show("bgp l2vpn evpn route").toString())
                .contains(stations.getFirst().mac().toString())
                .doesNotContain("[" + MacAddress.ZERO + "]");
        assertThat(rr.peers())
                .filteredOn(Rows.Peer::onDemand)
                .extracting(Rows.Peer::address)
                .containsExactlyInAnyOrder("192.0.2.1", "192.0.2.2");
    }

    @Test
    void aHostMovesBetweenTheTwoKindsOfPe() {
        Station vm = newStation();
        a.carry(List.of(vm)).announce(vm, false);
        awaitOwner(VNI, vm.mac(), pe1, frr);
        awaitDirect(VNI, b, pe2, vm.mac(), pe1);

        a.drop(vm);
        f.carry(List.of(vm)).announce(vm, false);
        awaitOwner(VNI, vm.mac(), frr, rr, pe2);
        eventually(() -> assertThat(pe1.localMacs(VNI)).doesNotContainKey(vm.mac()));
        assertReachesOnly(a.send(vm.mac(), 5), f);

        f.drop(vm);
        a.carry(List.of(vm)).announce(vm, false);
        awaitOwner(VNI, vm.mac(), pe1, rr, pe2, frr);
        eventually(() -> assertThat(frr.localMacs(VNI)).doesNotContainKey(vm.mac()));
        assertReachesOnly(f.send(vm.mac(), 5), a);
    }

    @Test
    void goBgpsRoutesAreReflectedPulledAndWithdrawn() {
        Station station = newStation();
        String route =
                "macadv %s %s etag 0 label 100 rd %s:100".formatted(station.mac(), station.ipv4(), gobgp.address());

        gobgp.cli("global rib -a evpn add " + route + " rt 65000:100 encap vxlan nexthop " + gobgp.address());

        awaitOwner(VNI, station.mac(), gobgp, rr, frr);
        awaitDirect(VNI, a, pe1, station.mac(), gobgp);
        gobgp.cli("global rib -a evpn del " + route);
        awaitGone(VNI, station.mac(), rr, frr, pe1);
    }

    @Test
    @Order(LAST)
    void bfdComesUpWithBfddAndBothSidesNoticeASilentMachine() {
        eventually(() -> {
            assertThat(rr.peer(frr).orElseThrow().bfd()).isEqualTo("up");
            assertThat(frr.show("bfd peers").findValuesAsString("status")).containsExactly("up");
        });

        fabric.partition(frr);

        awaitDefault(VNI, rr, pe1, pe2);
        eventually(() ->
                assertThat(frr.show("bfd peers").findValuesAsString("status")).doesNotContain("up"));
        fabric.heal(frr);
        eventually(() -> assertThat(rr.peer(frr).map(Rows.Peer::bfd)).contains("up"));
        awaitTalking(a, f);
    }
}
