package io.leanleaf.lab.hosts;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.os.Wait.throughout;
import static io.leanleaf.lab.support.Checks.awaitBinding;
import static io.leanleaf.lab.support.Checks.awaitOwner;
import static io.leanleaf.lab.support.Checks.linesAbout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two hosts that claim one address. */
class ConflictsIT extends Scenario {
    private static final int VNI = 100;
    private static final int PROBE_FIRST = 200;
    private static final Duration QUIET = Duration.ofSeconds(1);
    private static final Duration PACE = Duration.ofMillis(20);

    private final List<Host> clones = new ArrayList<>();
    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Host trunk1;
    private Host trunk2;
    private Host careful1;
    private Host careful2;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        trunk1 = fabric.host("trunk1", pe1, VNI);
        trunk2 = fabric.host("trunk2", pe2, VNI);
        careful1 = fabric.host("careful1", pe1, PROBE_FIRST);
        careful2 = fabric.host("careful2", pe2, PROBE_FIRST);
        pe1.config().vpn(PROBE_FIRST).set("ip-conflict", "probe-first");
        pe2.config().vpn(PROBE_FIRST).set("ip-conflict", "probe-first");
        Station router = newStation();
        for (int i = 0; i < 12; i++) {
            clones.add(fabric.host("clone" + i, i % 2 == 0 ? pe1 : pe2, 300 + i, router));
        }
    }

    @BeforeEach
    void freezeForLong() {
        setFreezeTime("10m");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSecondClaimWinsAndTheLivingFormerOwnerIsAConflict(boolean v6) {
        Station first = settle(VNI, trunk1, v6);
        Station second = first.withMac(newStation().mac());
        IpAddress ip = first.ip(v6);
        long conflicts = pe1.metric(Metric.CONFLICTS, "kind=ip");

        trunk2.carry(List.of(second)).announce(second, v6);

        eventually(() -> assertThat(pe1.neighbors(VNI, ip))
                .extracting(Rows.Neighbor::state)
                .contains("conflict"));
        awaitBinding(VNI, ip, second.mac(), pe2, rr);
        throughout(
                QUIET, () -> assertThat(pe1.metric(Metric.CONFLICTS, "kind=ip")).isEqualTo(conflicts + 1));
        assertThat(linesAbout(pe1, ip))
                .singleElement()
                .asString()
                .contains(first.mac().toString(), second.mac().toString());
        assertThat(pe1.cli("show", "neighbors").outputOfSuccess().lines())
                .anySatisfy(line -> assertThat(line).contains(ip.toString(), "conflict"));
    }

    @Test
    void withProbeFirstTheOldBindingStaysUntilItsProbeGoesUnanswered() {
        Station first = settle(PROBE_FIRST, careful1, false);
        Station second = first.withMac(newStation().mac());

        careful2.carry(List.of(second)).announce(second, false);

        eventually(() -> assertThat(
                        pe1.metric(Metric.CONFLICTS, "vpn=vpn200") + pe2.metric(Metric.CONFLICTS, "vpn=vpn200"))
                .isPositive());
        throughout(
                QUIET,
                () -> assertThat(rr.neighbors(PROBE_FIRST, first.ipv4()))
                        .extracting(Rows.Neighbor::mac)
                        .containsExactly(first.mac().toString()));

        careful1.drop(first);
        careful2.announce(second, false);
        awaitBinding(PROBE_FIRST, first.ipv4(), second.mac(), pe2, rr);
    }

    @Test
    void aFlappingMacIsFrozenWithOneAlarmUntilTheCommand() {
        MacAddress mac = newStation().mac();
        Flow here = shout(trunk1, mac);
        Flow there = shout(trunk2, mac);

        awaitFrozen(mac);
        awaitSteadySequence(mac);
        for (Pe pe : List.of(pe1, pe2)) {
            assertThat(alarms(pe, mac)).isLessThanOrEqualTo(1);
        }
        assertThat(alarms(pe1, mac) + alarms(pe2, mac)).isPositive();

        // The MAC stays where it is frozen, so that only a thaw lets it be advertised from there.
        Pe frozen = isFrozen(pe1, mac) ? pe1 : pe2;
        (frozen.equals(pe1) ? there : here).stop();
        Stream.of(pe1, pe2)
                .filter(pe -> isFrozen(pe, mac))
                .forEach(pe -> pe.cli("unfreeze", "--mac", mac.toString()).outputOfSuccess());
        awaitOwner(VNI, mac, frozen, rr);
        assertThat(isFrozen(frozen, mac)).isFalse();
    }

    @Test
    void aFrozenMacRecoversByTimer() {
        setFreezeTime("2s");
        MacAddress mac = newStation().mac();
        Flow here = shout(trunk1, mac);
        Flow there = shout(trunk2, mac);

        Pe frozen = awaitFrozen(mac);
        (frozen.equals(pe1) ? there : here).stop();

        awaitOwner(VNI, mac, frozen, rr);
        eventually(() -> assertThat(isFrozen(pe1, mac) || isFrozen(pe2, mac)).isFalse());
    }

    @Test
    void aFlappingIpIsFrozenUntilTheCommand() {
        Station first = newStation();
        Station second = first.withMac(newStation().mac());
        IpAddress ip = first.ipv4();
        Predicate<Pe> frozenOn =
                pe -> pe.neighbors(VNI, ip).stream().anyMatch(row -> row.state().equals("frozen"));

        Wait.until(ip + " is frozen", () -> {
            trunk1.announce(first, false);
            Wait.pause(PACE);
            trunk2.announce(second, false);
            return frozenOn.test(pe1) || frozenOn.test(pe2);
        });
        assertThat(pe1.metric(Metric.FROZEN) + pe2.metric(Metric.FROZEN)).isPositive();

        Stream.of(pe1, pe2)
                .filter(frozenOn)
                .forEach(pe -> pe.cli("unfreeze", "--ip", ip.toString()).outputOfSuccess());
        trunk1.carry(List.of(first)).announce(first, false);
        awaitBinding(VNI, ip, first.mac(), pe1, rr);
    }

    @Test
    void aStaticMacNeverMoves() {
        MacAddress mac = newStation().mac();
        pe1.namespace().run("bridge", "fdb", "add", mac.toString(), "dev", "trunk1", "master", "static");
        eventually(
                () -> assertThat(rr.macs(VNI, mac)).extracting(Rows.Mac::sticky).containsExactly(true));

        shout(trunk2, mac);

        eventually(() -> assertThat(pe2.metric(Metric.CONFLICTS, "kind=sticky")).isPositive());
        throughout(QUIET, () -> {
            assertThat(rr.vtepsOf(VNI, mac)).containsExactly(pe1.address());
            assertThat(pe1.localMacs(VNI)).containsEntry(mac, "trunk1");
        });
        assertThat(linesAbout(pe2, mac)).hasSize(1);
    }

    @Test
    void oneMacInManyVpnsIsNoDuplicate() {
        Station router = clones.getFirst().station();

        clones.forEach(clone -> clone.announce(router, false));

        for (int i = 0; i < clones.size(); i++) {
            Pe pe = i % 2 == 0 ? pe1 : pe2;
            awaitBinding(300 + i, router.ipv4(), router.mac(), pe, rr);
            assertThat(pe.macs(300 + i))
                    .extracting(Rows.Mac::state, Rows.Mac::sequence)
                    .containsExactly(tuple("local", 0L));
        }
    }

    private Station settle(int vni, Host trunk, boolean v6) {
        Station station = newStation();
        trunk.carry(List.of(station)).announce(station, v6);
        awaitBinding(vni, station.ip(v6), station.mac(), pe1, rr);
        return station;
    }

    private static Flow shout(Host trunk, MacAddress source) {
        return trunk.flowFrom(source).streamTo(List.of(MacAddress.BROADCAST), PACE);
    }

    private Pe awaitFrozen(MacAddress mac) {
        Wait.until(mac + " is frozen", () -> isFrozen(pe1, mac) || isFrozen(pe2, mac));
        return isFrozen(pe1, mac) ? pe1 : pe2;
    }

    private void awaitSteadySequence(MacAddress mac) {
        LongSupplier highest = () -> rr.routes(VNI, mac).stream()
                .mapToLong(Rows.Route::sequence)
                .max()
                .orElse(0);
        Wait.pause(QUIET);
        long sequence = highest.getAsLong();
        assertThat(sequence).as("moves before the freeze, at five for each PE").isLessThanOrEqualTo(11);
        throughout(QUIET, () -> assertThat(highest.getAsLong()).isEqualTo(sequence));
    }

    private static boolean isFrozen(Pe pe, MacAddress mac) {
        return pe.macs(VNI, mac).stream().anyMatch(row -> row.state().equals("frozen"));
    }

    private static long alarms(Pe pe, MacAddress mac) {
        return linesAbout(pe, mac).stream()
                .filter(line -> line.contains("WARN") || line.contains("ERROR"))
                .count();
    }

    private void setFreezeTime(String time) {
        for (Pe pe : List.of(pe1, pe2)) {
            pe.config().set("hosts.freeze-time", time);
            pe.reload();
        }
    }
}
