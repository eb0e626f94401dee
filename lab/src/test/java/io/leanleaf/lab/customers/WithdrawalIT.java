package io.leanleaf.lab.customers;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertBlocked;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.CustomerSwitch;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.FdbWatch;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** As {@link ReplacementIT}, but no customer has a second link, and PE1 also has a port without a customer. */
class WithdrawalIT extends DualHomedScenario {
    private static final int NO_CUSTOMERS = 200;

    private final Map<Host, Pe> places = new LinkedHashMap<>();
    private CustomerSwitch c1;
    private Host mac1;
    private Host mac2;
    private Host mac3;
    private Host mac4;
    private Host onEth2;
    private Host plain;
    private Host otherVpn;

    @Override
    protected void build() {
        buildPes();
        c1 = fabric.customerSwitch("c1");
        fabric.uplink(c1, pe1, VNI, Map.of("customer", 1, "interface", "eth1"));
        mac1 = fabric.host("mac1", c1, VNI);
        mac2 = fabric.host("mac2", c1, VNI);
        mac3 = customerHost("mac3", pe1, 2, "eth1");
        mac4 = customerHost("mac4", pe2, 3, "eth1");
        onEth2 = customerHost("on-eth2", pe1, 4, "eth2");
        plain = fabric.host("plain", pe1, VNI);
        otherVpn = fabric.host("other-vpn", pe1, NO_CUSTOMERS);
        Stream.of(mac1, mac2, plain).forEach(host -> places.put(host, pe1));
    }

    @BeforeEach
    void cacheAllOnPe3() {
        fabric.heal(pe1);
        c1.setUplink(pe1, true);
        setCarrier(pe1, "eth1", true);
        places.forEach((host, pe) -> {
            awaitTalking(host, remote);
            awaitDirect(VNI, remote, pe3, host.mac(), pe);
        });
    }

    @Test
    void portsWithoutACustomerCostNoExtraRoutes() {
        otherVpn.hello();
        awaitOwner(NO_CUSTOMERS, otherVpn.mac(), pe1, rr);

        assertThat(rr.routes(NO_CUSTOMERS))
                .filteredOn(route -> route.nextHop().equals(pe1.address().toString()))
                .extracting(Rows.Route::type)
                .containsExactlyInAnyOrder(2, 3);
    }

    @Test
    void byCustomer() {
        assertLeaves(() -> c1.setUplink(pe1, false), mac3, mac4, onEth2, plain);
    }

    @Test
    void byInterface() {
        assertLeaves(() -> setCarrier(pe1, "eth1", false), mac4, onEth2, plain);
    }

    @Test
    void allOfAVpn() {
        otherVpn.hello();
        try {
            assertLeaves(() -> pe1.cli("withdraw", "--all", "--vpn", "vpn100").outputOfSuccess(), mac4);

            awaitOwner(NO_CUSTOMERS, otherVpn.mac(), pe1, rr);
            assertThat(pe1.vpn(VNI).orElseThrow().drained()).isTrue();
            assertThat(pe1.metric(Metric.WITHDRAWALS, "kind=all")).isPositive();
            assertBlocked(plain.send(MacAddress.BROADCAST, 5));
        } finally {
            pe1.cli("restore", "--all", "--vpn", "vpn100").exitCode();
        }
        awaitTalking(plain, mac1, remote);
    }

    @Test
    void whenThePeIsLostItsTunnelGoes() {
        eventually(() -> assertThat(rr.peer(pe1).orElseThrow().bfd()).isEqualTo("up"));

        assertLeaves(() -> fabric.partition(pe1), mac4);

        awaitDefault(VNI, rr, pe2, pe3);
    }

    /** After the trigger PE3 and the reflector hold exactly the survivors, which were not touched and lost nothing. */
    private void assertLeaves(Runnable trigger, Host... survivors) {
        List<MacAddress> macs = Stream.of(survivors).map(Host::mac).toList();
        Map<Host, Flow> flows =
                Stream.of(survivors).collect(Collectors.toMap(host -> host, host -> remote.stream(host.mac())));
        try (FdbWatch atPe3 = new FdbWatch(pe3);
                FdbWatch atReflector = new FdbWatch(rr)) {
            trigger.run();

            eventually(() -> {
                assertThat(pe3.remoteMacs(VNI)).containsOnlyKeys(macs);
                assertThat(rr.remoteMacs(VNI).keySet())
                        .filteredOn(mac -> !mac.equals(remote.mac()))
                        .hasSameElementsAs(macs);
                places.keySet().stream()
                        .filter(host -> !flows.containsKey(host))
                        .forEach(host -> assertThat(rr.routes(VNI, host.mac()))
                                .as("routes of %s", host)
                                .isEmpty());
            });
            for (MacAddress mac : macs) {
                assertThat(atPe3.changesOf(mac)).isEmpty();
                assertThat(atReflector.changesOf(mac)).isEmpty();
            }
        }
        flows.forEach((host, flow) -> assertDelivered(flow, host));
    }

    private Host customerHost(String name, Pe pe, int customer, String carrier) {
        pe.config().vpn(VNI).port(name, Map.of("customer", customer, "interface", carrier));
        Host host = fabric.host(name, pe, VNI);
        places.put(host, pe);
        return host;
    }
}
