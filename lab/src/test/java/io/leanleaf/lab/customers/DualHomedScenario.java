package io.leanleaf.lab.customers;

import static io.leanleaf.lab.os.Wait.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.CustomerSwitch;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.service.node.Rows;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Customers that are attached to the first two PEs, and a remote host on the third. */
abstract class DualHomedScenario extends Scenario {
    static final int VNI = 100;

    Daemon rr;
    Pe pe1;
    Pe pe2;
    Pe pe3;
    Host remote;

    /** A customer's switch, with the PE that it prefers and its hosts. */
    record Customer(int id, int vni, CustomerSwitch site, Pe preferred, List<Host> hosts) {
        Host host() {
            return hosts.getFirst();
        }
    }

    /** Both PEs have the interfaces {@code eth1} and {@code eth2}. */
    final void buildPes() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        pe3 = fabric.pe("pe3");
        for (Pe pe : List.of(pe1, pe2)) {
            for (String carrier : List.of("eth1", "eth2")) {
                fabric.wire(pe.namespace(), carrier, pe.namespace(), carrier + "-far", 1500);
                pe.namespace().ip("link set dev " + carrier + " up");
                setCarrier(pe, carrier, true);
            }
        }
        remote = fabric.host("remote", pe3, VNI);
    }

    static void setCarrier(Pe pe, String carrier, boolean up) {
        pe.namespace().ip("link set dev " + carrier + "-far " + (up ? "up" : "down"));
    }

    final Customer dualHomed(int id, int vni, Pe preferred, Map<String, ?> portKeys, int hosts) {
        CustomerSwitch site = fabric.customerSwitch("c" + id);
        for (Pe pe : List.of(pe1, pe2)) {
            Map<String, Object> keys = new HashMap<>(portKeys);
            keys.putAll(Map.of("customer", id, "preference", pe.equals(preferred) ? 200 : 100));
            fabric.uplink(site, pe, vni, keys);
        }
        return new Customer(
                id,
                vni,
                site,
                preferred,
                IntStream.range(0, hosts)
                        .mapToObj(i -> fabric.host("c" + id + "-host" + i, site, vni))
                        .toList());
    }

    static String stateOf(Customer customer, Pe pe) {
        return pe.customers(customer.vni()).stream()
                .filter(row -> row.customer() == customer.id()
                        && row.pe().equals(pe.address().toString()))
                .map(Rows.Customer::state)
                .findFirst()
                .orElse("absent");
    }

    static void awaitState(Customer customer, Pe pe, String state) {
        eventually(() -> assertThat(stateOf(customer, pe))
                .as("customer %d on %s", customer.id(), pe)
                .isEqualTo(state));
    }

    /** Waits until the preferred PE is active and the other on standby, and the reflector has the customer's MACs. */
    final void awaitSteady(Customer customer) {
        awaitState(customer, customer.preferred(), "active");
        awaitState(customer, customer.preferred().equals(pe1) ? pe2 : pe1, "standby");
        for (Host host : customer.hosts()) {
            eventually(() -> {
                host.send(MacAddress.BROADCAST, 1);
                assertThat(customer.preferred().localMacs(customer.vni())).containsKey(host.mac());
                assertThat(rr.vtepsOf(customer.vni(), host.mac()))
                        .containsExactly(customer.preferred().address());
                assertThat(rr.routes(customer.vni(), host.mac()))
                        .extracting(Rows.Route::nextHop)
                        .containsOnly(customer.preferred().address().toString());
            });
        }
    }
}
