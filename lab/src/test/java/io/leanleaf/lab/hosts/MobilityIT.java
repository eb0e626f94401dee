package io.leanleaf.lab.hosts;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static io.leanleaf.lab.support.Checks.awaitBinding;
import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.resolve;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.support.SlowLink;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stations move between trunks. The old port stays up, so that only the fabric can clear the old place. */
class MobilityIT extends Scenario {
    private static final int VNI = 100;

    private final List<SlowLink> links = new ArrayList<>();
    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Pe pe3;
    private Host trunk1;
    private Host trunk2;
    private Host trunk3;
    private Host user1;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        pe3 = fabric.pe("pe3");
        for (Pe pe : List.of(pe1, pe2, pe3)) {
            pe.config().set("hosts.duplicate-moves", 1000);
            links.add(new SlowLink(pe, rr));
        }
        trunk1 = fabric.host("trunk1", pe1, VNI);
        trunk2 = fabric.host("trunk2", pe2, VNI);
        trunk3 = fabric.host("trunk3", pe3, VNI).enableIpv6();
        user1 = fabric.host("user1", pe1, VNI).enableIpv6();
    }

    @AfterAll
    void closeLinks() throws IOException {
        for (SlowLink link : links) {
            link.close();
        }
    }

    enum Sign {
        GRATUITOUS_ARP,
        UNSOLICITED_NA,
        RARP,
        ORDINARY_TRAFFIC
    }

    static Stream<Arguments> moves() {
        return Stream.of(Sign.values()).flatMap(sign -> Stream.of(Arguments.of(sign, false), Arguments.of(sign, true)));
    }

    @ParameterizedTest(name = "{0}, cached: {1}")
    @MethodSource("moves")
    void aMovedHostHasOneOwnerAndLeavesNothingBehind(Sign sign, boolean cached) {
        Station vm = settledOnPe1();
        if (cached) {
            awaitDirect(VNI, trunk2, pe2, vm.mac(), pe1);
            awaitDirect(VNI, trunk3, pe3, vm.mac(), pe1);
        }
        long moves = pe2.metric(Metric.MOVES, "kind=mac");

        trunk1.drop(vm);
        trunk2.carry(List.of(vm));
        switch (sign) {
            case GRATUITOUS_ARP -> trunk2.announce(vm, false);
            case UNSOLICITED_NA -> trunk2.announce(vm, true);
            case RARP -> trunk2.transmit(Frames.rarp(vm.mac()));
            case ORDINARY_TRAFFIC -> trunk2.flowFrom(vm.mac()).sendTo(trunk3.mac());
        }

        awaitOnlyAt(vm, pe2);
        if (cached) {
            awaitOwner(VNI, vm.mac(), pe2, pe3);
        }
        if (sign == Sign.RARP) {
            awaitBinding(VNI, vm.ipv4(), vm.mac(), pe2, rr);
            awaitBinding(VNI, vm.ipv6(), vm.mac(), pe2, rr);
        }
        for (Host sender : List.of(trunk3, user1)) {
            assertReachesOnly(sender.send(vm.mac(), 10), trunk2);
        }
        assertThat(pe2.metric(Metric.MOVES, "kind=mac")).isEqualTo(moves + 1);
    }

    @Test
    void fiftyMovesWithDelayedBgpEndWithOneOwner() {
        Station vm = settledOnPe1();
        awaitDirect(VNI, trunk3, pe3, vm.mac(), pe1);
        List<Host> trunks = List.of(trunk1, trunk2, trunk3);
        List<Pe> pes = List.of(pe1, pe2, pe3);
        Random random = new Random(3);
        int at = 0;
        try {
            for (int move = 0; move < 50; move++) {
                links.forEach(link -> link.setDelay(Duration.ofMillis(random.nextInt(60))));
                trunks.get(at).drop(vm);
                at = (at + 1 + random.nextInt(2)) % 3;
                trunks.get(at).carry(List.of(vm)).announce(vm, false);
                Wait.pause(Duration.ofMillis(random.nextInt(100)));
            }
            awaitOnlyAt(vm, pes.get(at));
        } finally {
            links.forEach(link -> link.setDelay(Duration.ZERO));
        }

        Pe owner = pes.get(at);
        Host place = trunks.get(at);
        eventually(() -> {
            awaitOnlyAt(vm, owner);
            trunks.stream()
                    .filter(trunk -> !trunk.equals(place))
                    .forEach(trunk -> assertReachesOnly(trunk.send(vm.mac(), 10), place));
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void hostsFollowAnIpThatMovesToAnotherMac(boolean v6) {
        Station master = settledOnPe1();
        Station backup = master.withMac(newStation().mac());
        IpAddress floating = master.ip(v6);
        List<Host> users = List.of(trunk3, user1);
        for (Host user : users) {
            touch(user, floating);
            eventually(() -> assertThat(user.neighbor(floating)).contains(master.mac()));
            // Keeps the host from asking again, so that only the announcement can change its mind.
            user.namespace().ip("neighbor replace " + floating + " lladdr " + master.mac() + " dev eth0 nud stale");
        }

        trunk1.drop(master);
        trunk2.carry(List.of(backup)).announce(backup, v6);

        users.forEach(
                user -> eventually(() -> assertThat(user.neighbor(floating)).contains(backup.mac())));
        awaitBinding(VNI, floating, backup.mac(), pe2, rr);
        users.forEach(
                user -> eventually(() -> assertThat(resolve(user, floating)).containsExactly(backup.mac())));
        eventually(() -> assertThat(rr.routes(VNI, master.mac()))
                .extracting(Rows.Route::ip)
                .doesNotContain(floating.toString()));
        assertThat(pe1.metric(Metric.CONFLICTS)).isZero();
    }

    @Test
    void duplicateAddressDetectionPassesForAMovedHost() {
        Station vm = settledOnPe1();
        trunk1.drop(vm);

        assertThat(detectDuplicates(fabric.host("moved", pe2, VNI, vm))).doesNotContain("dadfailed");
    }

    @Test
    void duplicateAddressDetectionFailsForATrueDuplicate() {
        Station twin = settledOnPe1().withMac(newStation().mac());

        assertThat(detectDuplicates(fabric.host("twin", pe2, VNI, twin))).contains("dadfailed");
    }

    private Station settledOnPe1() {
        Station station = newStation();
        trunk1.carry(List.of(station));
        for (boolean v6 : List.of(false, true)) {
            trunk1.announce(station, v6);
            awaitBinding(VNI, station.ip(v6), station.mac(), pe1, rr);
        }
        awaitOwner(VNI, station.mac(), pe1, rr);
        return station;
    }

    private void awaitOnlyAt(Station vm, Pe owner) {
        eventually(() -> {
            assertThat(rr.vtepsOf(VNI, vm.mac())).containsExactly(owner.address());
            assertThat(rr.routes(VNI, vm.mac()))
                    .extracting(Rows.Route::nextHop)
                    .containsOnly(owner.address().toString());
            for (Pe pe : List.of(pe1, pe2, pe3)) {
                boolean owns = pe.equals(owner);
                assertThat(pe.localMacs(VNI).containsKey(vm.mac()))
                        .as("local on %s", pe)
                        .isEqualTo(owns);
                assertThat(pe.vtepsOf(VNI, vm.mac()))
                        .as("VTEP on %s", pe)
                        .isSubsetOf(owns ? Set.of() : Set.of(owner.address()));
            }
        });
    }

    /** Makes the host's kernel resolve an address. */
    private static void touch(Host host, IpAddress address) {
        host.namespace().call(() -> {
            try (var socket = new java.net.DatagramSocket()) {
                socket.send(new java.net.DatagramPacket(new byte[1], 1, address.toInetAddress(), 9));
                return socket;
            }
        });
    }

    private static String detectDuplicates(Host host) {
        Namespace namespace = host.namespace();
        namespace.sysctl("ipv6/conf/eth0/addr_gen_mode", 1);
        namespace.sysctl("ipv6/conf/eth0/router_solicitation_delay", 0);
        namespace.sysctl("ipv6/conf/eth0/disable_ipv6", 0);
        namespace.ip("address add " + host.ip(true) + "/64 dev eth0");
        Supplier<String> state = () -> namespace.run("ip", "-6", "-o", "address", "show", "dev", "eth0");
        Wait.until(
                "detection has ended",
                () -> state.get().contains("dadfailed") || !state.get().contains("tentative"));
        return state.get();
    }
}
