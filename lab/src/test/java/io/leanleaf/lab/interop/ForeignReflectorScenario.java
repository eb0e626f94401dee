package io.leanleaf.lab.interop;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertBroadcastOnce;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two PEs of ours and one of FRR's, under a reflector that offers no default route. */
abstract class ForeignReflectorScenario extends Scenario {
    static final int VNI = 100;

    Pe pe1;
    Pe pe2;
    Frr frr;
    Host a;
    Host b;
    Host f;

    abstract void addReflector();

    @Override
    protected void build() {
        require("vtysh");
        addReflector();
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        frr = fabric.frrPe("frr");
        a = fabric.host("a", pe1, VNI);
        b = fabric.host("b", pe2, VNI);
        f = fabric.host("f", frr, VNI);
        fabric.start();
        awaitDefault(VNI, pe1, pe2, frr);
        awaitDefault(VNI, pe2, pe1, frr);
        awaitDefault(VNI, frr, pe1, pe2);
    }

    @Test
    void ourPesHoldTheFullTableAndFlood() {
        List<Station> stations = newStations(20);

        b.hello(stations.subList(0, 10));
        f.hello(stations.subList(10, 20));

        eventually(() -> assertThat(pe1.remoteMacs(VNI).keySet()).containsAll(Station.macs(stations)));
        assertThat(pe1.vpn(VNI).orElseThrow().forwarding()).isEqualTo("flood");
        assertReachesOnly(a.send(stations.getFirst().mac(), 10), b);
        assertReachesOnly(a.send(stations.getLast().mac(), 10), f);
    }

    @Test
    void hostsTalkAndNoBroadcastIsDoubled() {
        assertThat(a.pings(b.ip(false))).isTrue();
        assertThat(f.pings(a.ip(false))).isTrue();
        assertBroadcastOnce(a, b, f);
    }

    @Test
    void aHostMovesThroughAllThreePes() {
        Station vm = newStation();
        List<Host> trunks = List.of(a, b, f, a);
        List<Machine> pes = List.of(pe1, pe2, frr, pe1);

        for (int i = 0; i < trunks.size(); i++) {
            Machine owner = pes.get(i);
            trunks.forEach(trunk -> trunk.drop(vm));
            trunks.get(i).carry(List.of(vm)).announce(vm, false);

            awaitOwner(
                    VNI,
                    vm.mac(),
                    owner,
                    pes.stream().filter(pe -> !pe.equals(owner)).toArray(Machine[]::new));
        }
        assertReachesOnly(f.send(vm.mac(), 5), a);
    }
}
