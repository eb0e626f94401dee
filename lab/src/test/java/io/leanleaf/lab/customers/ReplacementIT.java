package io.leanleaf.lab.customers;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.os.Wait.throughout;
import static io.leanleaf.lab.support.Checks.assertBroadcastOnce;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.support.FdbWatch;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * C1 (MAC1, MAC2), C2 (MAC3) and C4 are active on PE1, and C3 (MAC4) on PE2. C4 is on eth2, the others on eth1. PE3 holds
 * all their MACs.
 */
class ReplacementIT extends DualHomedScenario {
    private static final int WITH_FRR = 300;
    private static final int NO_PREEMPTION = 400;

    private Customer c1;
    private Customer c2;
    private Customer c3;
    private Customer c4;
    private Customer seenByFrr;
    private Customer stayer;
    private Frr frr;
    private Host frrHost;
    private List<Flow> sinceBeforeStart;

    @Override
    protected void build() {
        require("vtysh");
        buildPes();
        c1 = dualHomed(1, VNI, pe1, Map.of("interface", "eth1"), 2);
        c2 = dualHomed(2, VNI, pe1, Map.of("interface", "eth1"), 1);
        c3 = dualHomed(3, VNI, pe2, Map.of("interface", "eth1"), 1);
        c4 = dualHomed(4, VNI, pe1, Map.of("interface", "eth2"), 1);
        seenByFrr = dualHomed(5, WITH_FRR, pe1, Map.of(), 1);
        stayer = dualHomed(6, NO_PREEMPTION, pe1, Map.of("preempt", false), 1);
        frr = fabric.frrPe("frr");
        frrHost = fabric.host("frr-host", frr, WITH_FRR);
        sinceBeforeStart = broadcasts();
    }

    @BeforeEach
    void awaitTheSteadyState() {
        for (Customer customer : List.of(c1, c2, c3, c4)) {
            awaitSteady(customer);
            customer.hosts().forEach(host -> awaitDirect(VNI, remote, pe3, host.mac(), customer.preferred()));
        }
    }

    @AfterEach
    void mendEverything() {
        fabric.heal(pe1);
        setCarrier(pe1, "eth1", true);
        Stream.of(c1, seenByFrr, stayer).forEach(customer -> customer.site().setUplink(pe1, true));
    }

    @Test
    @Order(FIRST)
    void noBroadcastLoopsOrDoublesAtStartUp() {
        assertNeverDoubled(sinceBeforeStart);
        assertBroadcastOnce(remote, c1.host(), c1.hosts().getLast(), c2.host(), c3.host(), c4.host());
    }

    @Test
    void everyHolderKnowsThePeTheCustomerAndTheInterface() {
        for (Daemon holder : List.of(pe1, rr, pe3)) {
            Rows.Mac mac1 = holder.macs(VNI, c1.host().mac()).getFirst();
            assertThat(mac1.pe()).isEqualTo(pe1.address().toString());
            assertThat(mac1.customer()).isEqualTo(1);
            assertThat(mac1.carrier())
                    .isNotBlank()
                    .isEqualTo(holder.macs(VNI, c2.host().mac()).getFirst().carrier())
                    .isNotEqualTo(holder.macs(VNI, c4.host().mac()).getFirst().carrier());
        }
        assertThat(pe1.cli("show", "macs").outputOfSuccess().lines())
                .anySatisfy(line -> assertThat(line).contains(c1.host().mac().toString(), "eth1"));
        assertThat(pe1.cli("show", "customers").outputOfSuccess()).contains("active", "standby", "eth1", "eth2");
    }

    @Test
    void whenC1LosesItsLinkOnlyItsMacsAreRepointed() {
        long withdrawals = pe1.metric(Metric.WITHDRAWALS, "kind=customer");

        assertOnlyRepointed(() -> c1.site().setUplink(pe1, false), List.of(c1), List.of(c2, c3, c4));

        assertThat(pe1.metric(Metric.WITHDRAWALS, "kind=customer")).isEqualTo(withdrawals + 1);
        assertThat(stateOf(c1, pe1)).isEqualTo("down");
    }

    @Test
    void whenAnInterfaceLosesCarrierOnlyItsCustomersAreRepointed() {
        assertOnlyRepointed(() -> setCarrier(pe1, "eth1", false), List.of(c1, c2), List.of(c3, c4));

        assertThat(pe1.metric(Metric.WITHDRAWALS, "kind=interface")).isPositive();
    }

    @Test
    void theOperatorWithdrawsACustomerToANamedPe() {
        drained(
                List.of("--customer", "1"),
                () -> assertOnlyRepointed(
                        () -> command(
                                "withdraw",
                                List.of("--customer", "1", "--to", pe2.address().toString())),
                        List.of(c1),
                        List.of(c2, c3, c4)));
    }

    @Test
    void theOperatorWithdrawsAnInterface() {
        List<String> what = List.of("--interface", "eth2");
        drained(what, () -> assertOnlyRepointed(() -> command("withdraw", what), List.of(c4), List.of(c1, c2, c3)));
    }

    @Test
    void theOperatorWithdrawsAllOfOneVpn() {
        List<String> what = List.of("--all", "--vpn", "vpn100");
        awaitSteady(seenByFrr);

        drained(what, () -> {
            assertOnlyRepointed(() -> command("withdraw", what), List.of(c1, c2, c4), List.of(c3));
            assertThat(stateOf(seenByFrr, pe1)).isEqualTo("active");
        });
    }

    @Test
    void theCustomersSwitchLearnsTheNewPathThoughTheRemoteHostIsSilent() {
        List<String> what = List.of("--customer", "1");
        Flow upstream = c1.host().stream(remote.mac());
        upstream.awaitMore(10, remote);

        drained(what, () -> {
            command("withdraw", what);
            awaitState(c1, pe2, "active");
            upstream.awaitMore(50, remote);
        });

        awaitState(c1, pe1, "active");
        upstream.awaitMore(50, remote);
        assertThat(upstream.duplicatesAt(remote)).isZero();
    }

    @Test
    void noBroadcastLoopsOrDoublesAtFailOverOrFailBack() {
        List<Flow> flows = broadcasts();

        setCarrier(pe1, "eth1", false);
        awaitState(c1, pe2, "active");
        flows.getFirst().awaitMore(20, c1.host());
        setCarrier(pe1, "eth1", true);
        awaitSteady(c1);
        flows.getFirst().awaitMore(20, c1.host());

        assertNeverDoubled(flows);
    }

    @Test
    void withoutPreemptionACustomerStaysWhereItFailedOverTo() {
        stayer.site().setUplink(pe2, false);
        awaitState(stayer, pe1, "active");
        stayer.site().setUplink(pe2, true);
        awaitState(stayer, pe2, "standby");
        stayer.site().setUplink(pe1, false);
        awaitState(stayer, pe2, "active");

        stayer.site().setUplink(pe1, true);

        awaitState(stayer, pe1, "standby");
        throughout(
                Duration.ofSeconds(2),
                () -> assertThat(List.of(stateOf(stayer, pe1), stateOf(stayer, pe2)))
                        .containsExactly("standby", "active"));
    }

    @Test
    void aStockFrrPeReachesADualHomedCustomerBeforeAndAfterAFailOver() {
        awaitSteady(seenByFrr);
        assertFrrReachesTheCustomerThrough(pe1);

        seenByFrr.site().setUplink(pe1, false);

        assertFrrReachesTheCustomerThrough(pe2);
    }

    @Test
    void theCustomersOfADeadPeFailOver() {
        eventually(() -> assertThat(rr.peer(pe1).orElseThrow().bfd()).isEqualTo("up"));
        Flow flow = remote.stream(c1.host().mac());

        fabric.partition(pe1);

        for (Customer customer : List.of(c1, c2, c4)) {
            awaitOwner(VNI, customer.host().mac(), pe2, rr, pe3);
        }
        flow.awaitMore(20, c1.host());
    }

    @Test
    void aDrainOutlivesARestart() {
        List<String> what = List.of("--customer", "2");
        drained(what, () -> {
            command("withdraw", what);
            awaitOwner(VNI, c2.host().mac(), pe2, pe3);
            awaitState(c2, pe2, "active");
            eventually(() -> assertDelivered(remote.send(c2.host().mac(), 1), c2.host()));
            Flow flow = remote.stream(c2.host().mac());

            pe1.restart();

            throughout(Duration.ofSeconds(2), () -> assertThat(stateOf(c2, pe1)).isEqualTo("drained"));
            assertDelivered(flow, c2.host());
            assertThat(pe1.metric(Metric.DRAINS)).isEqualTo(1);
            assertThat(pe1.metric(Metric.CUSTOMERS, "state=drained")).isEqualTo(1);
            assertThat(pe1.cli("show", "customers").outputOfSuccess()).contains("drained");
        });
        awaitSteady(c2);
    }

    @ParameterizedTest
    @CsvSource({
        "--customer 77, 77",
        "--interface eth9, eth9",
        "--all --vpn green, green",
        "--customer 1 --to 192.0.2.3, 192.0.2.3"
    })
    void aWrongIdentifierIsRefusedByNameAndChangesNothing(String arguments, String name) {
        Program withdraw = pe1.cli(("withdraw " + arguments).split(" "));

        assertThat(withdraw.exitCode()).isNotZero();
        assertThat(withdraw.output()).contains(name);
        assertThat(pe1.metric(Metric.DRAINS)).isZero();
        assertThat(stateOf(c1, pe1)).isEqualTo("active");
    }

    /** The moved customers' MACs go to PE2 without being flushed. The others lose no frame, and their entries never change. */
    private void assertOnlyRepointed(Runnable trigger, List<Customer> moved, List<Customer> others) {
        List<Host> movedHosts =
                moved.stream().flatMap(customer -> customer.hosts().stream()).toList();
        Map<Host, Flow> bystanders = others.stream()
                .map(Customer::host)
                .collect(Collectors.toMap(host -> host, host -> remote.stream(host.mac())));
        try (FdbWatch atPe3 = new FdbWatch(pe3);
                FdbWatch atReflector = new FdbWatch(rr)) {
            trigger.run();

            for (Host host : movedHosts) {
                awaitOwner(VNI, host.mac(), pe2, pe3, rr);
                eventually(() -> assertThat(rr.routes(VNI, host.mac()))
                        .as("taken over")
                        .extracting(Rows.Route::nextHop)
                        .containsOnly(pe2.address().toString()));
                try (Flow flow = remote.stream(host.mac())) {
                    flow.awaitMore(5, host);
                }
            }
            for (FdbWatch watch : List.of(atPe3, atReflector)) {
                movedHosts.forEach(host ->
                        assertThat(watch.changesOf(host.mac())).noneMatch(change -> change.startsWith("Deleted")));
                bystanders
                        .keySet()
                        .forEach(host -> assertThat(watch.changesOf(host.mac())).isEmpty());
            }
        }
        others.forEach(customer -> awaitOwner(VNI, customer.host().mac(), customer.preferred(), pe3, rr));
        bystanders.forEach((host, flow) -> assertDelivered(flow, host));
    }

    private void assertFrrReachesTheCustomerThrough(Pe active) {
        Host host = seenByFrr.host();
        eventually(() -> assertThat(frr.vtepsOf(WITH_FRR, host.mac())).containsExactly(active.address()));
        awaitTalking(frrHost, host);
        // Many flows, in case FRR spreads them over both PEs.
        Stream.generate(() -> frrHost.send(host.mac(), 3)).limit(32).forEach(flow -> assertDelivered(flow, host));
        assertBroadcastOnce(frrHost, host);
    }

    private List<Flow> broadcasts() {
        return List.of(remote.stream(MacAddress.BROADCAST), c1.host().stream(MacAddress.BROADCAST));
    }

    private void assertNeverDoubled(List<Flow> broadcasts) {
        for (Flow flow : broadcasts) {
            flow.stop()
                    .copies()
                    .keySet()
                    .forEach(host -> assertThat(flow.duplicatesAt(host))
                            .as("duplicates of %s at %s", flow, host)
                            .isZero());
        }
        assertThat(broadcasts.getFirst().copies()).containsKey(c1.host()).doesNotContainKey(remote);
        assertThat(broadcasts.getLast().copies()).containsKey(remote).doesNotContainKey(c1.host());
    }

    /** Runs a test that drains, and restores afterwards. */
    private void drained(List<String> what, Runnable test) {
        try {
            test.run();
        } finally {
            pe1.cli(Stream.concat(Stream.of("restore"), what.stream()).toArray(String[]::new))
                    .exitCode();
        }
        assertThat(pe1.metric(Metric.DRAINS)).isZero();
    }

    private void command(String verb, List<String> arguments) {
        pe1.cli(Stream.concat(Stream.of(verb), arguments.stream()).toArray(String[]::new))
                .outputOfSuccess();
    }
}
