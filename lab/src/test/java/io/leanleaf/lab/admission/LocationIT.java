package io.leanleaf.lab.admission;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertDelivered;
import static io.leanleaf.lab.support.Checks.awaitBinding;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The reflector knows where each host is, and the PE tells what it sees. */
class LocationIT extends Scenario {
    private static final int VNI = 100;

    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Host first;
    private Host second;
    private Host far;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        pe2.config().vpn(VNI).port("far", Map.of("customer", 42));
        first = fabric.host("first", pe1, VNI);
        second = fabric.host("second", pe1, VNI);
        far = fabric.host("far", pe2, VNI);
        fabric.start();
        awaitTalking(first, second, far);
    }

    @Test
    void locateFollowsUnicastFramesFromPortToPortAndFromPeToPe() {
        Station vm = newStation();
        Instant before = Instant.now().minusSeconds(1);

        first.flowFrom(vm.mac()).sendTo(far.mac());
        String firstPort = awaitLocation(vm, pe1, 0).port();
        second.flowFrom(vm.mac()).sendTo(far.mac());
        String secondPort = awaitLocation(vm, pe1, 1).port();
        far.flowFrom(vm.mac()).sendTo(first.mac());
        Rows.Location location = awaitLocation(vm, pe2, 2);

        assertThat(firstPort).isNotBlank().isNotEqualTo(secondPort);
        assertThat(location.customer()).isEqualTo(42);
        assertThat(location.since()).isBetween(before, Instant.now());
        assertThat(location.moves())
                .extracting(Rows.Move::fromPort, Rows.Move::toPe)
                .containsExactlyInAnyOrder(tuple(firstPort, "192.0.2.1"), tuple(secondPort, "192.0.2.2"));
    }

    @Test
    void theCommandFindsAHostByMacOrIp() {
        Station host = newStation();
        far.announce(host, false);
        far.announce(host, true);
        awaitBinding(VNI, host.ipv6(), host.mac(), pe2, rr);

        for (Object address : List.of(host.mac(), host.ipv4(), host.ipv6())) {
            assertThat(rr.cli("locate", address.toString()).outputOfSuccess())
                    .contains(
                            host.mac().toString(),
                            host.ipv4().toString(),
                            host.ipv6().toString(),
                            "192.0.2.2",
                            "42");
        }
        assertThat(rr.cli("locate", newStation().mac().toString()).exitCode()).isNotZero();
    }

    @Test
    void aNewSourceAndAnUnknownDestinationAreSeparateEvents() {
        MacAddress source = newStation().mac();
        MacAddress destination = newStation().mac();
        try (Program watch = pe1.cli("watch")) {
            Wait.until("watch is listening", () -> {
                first.hello(List.of(newStation()));
                return watch.output().contains("new-source");
            });
            Station marker = newStation();
            first.hello(List.of(marker));
            awaitOwner(VNI, marker.mac(), pe1, rr);
            long sources = pe1.metric(Metric.NEW_SOURCES);
            long farSources = pe2.metric(Metric.NEW_SOURCES);
            long misses = pe1.metric(Metric.MISSES);

            assertDelivered(first.flowFrom(source).sendTo(destination, 5), far);

            eventually(() -> {
                assertThat(watch.output()
                                .lines()
                                .filter(line -> line.contains(source.toString()) && line.contains("new-source")))
                        .hasSize(1);
                assertThat(watch.output().lines().filter(line -> line.contains(destination.toString())))
                        .singleElement()
                        .asString()
                        .contains("unknown-destination");
            });
            assertThat(pe1.metric(Metric.NEW_SOURCES)).isEqualTo(sources + 1);
            assertThat(pe1.metric(Metric.MISSES)).isEqualTo(misses + 1);
            assertThat(pe2.metric(Metric.NEW_SOURCES))
                    .as("sources reported from the tunnel")
                    .isEqualTo(farSources);
        }
    }

    private Rows.Location awaitLocation(Station station, Pe pe, int moves) {
        eventually(() -> assertThat(rr.locate(station.mac())).singleElement().satisfies(location -> {
            assertThat(location.pe()).isEqualTo(pe.address().toString());
            assertThat(location.moves()).hasSize(moves);
        }));
        return rr.locate(station.mac()).getFirst();
    }
}
