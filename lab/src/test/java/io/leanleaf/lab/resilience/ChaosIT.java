package io.leanleaf.lab.resilience;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.support.Checks.assertReachesOnly;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Random faults on two reflectors and three PEs, against a model that knows where each station is. For a long run:
 * {@code lab/scenario -Dchaos.steps=2000 -Dchaos.seed=7 ChaosIT}. The seed fixes the faults, though not their timing.
 */
class ChaosIT extends Scenario {
    private static final int VNI = 100;
    private static final int STEPS = Integer.getInteger("chaos.steps", 60);
    private static final int STEPS_PER_ROUND = 30;
    private static final int KILLS_PER_ROUND = 2;
    private static final long SEED = Long.getLong("chaos.seed", 1);

    private final Random random = new Random(SEED);
    private final List<Daemon> reflectors = new ArrayList<>();
    private final Map<Pe, Host> trunks = new LinkedHashMap<>();
    private final Map<Station, Pe> model = new LinkedHashMap<>();
    private final List<String> history = new ArrayList<>();
    private int kills;

    @Override
    protected void build() {
        reflectors.add(fabric.reflector("rr1"));
        reflectors.add(fabric.reflector("rr2"));
        for (int i = 1; i <= 3; i++) {
            Pe pe = fabric.pe("pe" + i);
            pe.config().set("hosts.duplicate-moves", 10_000).set("mac-table.limit", i == 1 ? 4 : 4096);
            trunks.put(pe, fabric.host("trunk" + i, pe, VNI));
        }
    }

    @Test
    void everyTableEndsEqualToTheModelAndEveryPairTalks() {
        newStations(9).forEach(station -> place(station, pick(trunks.keySet())));
        for (int step = 1; step <= STEPS; step++) {
            history.add(step + ": " + fault());
            Wait.pause(Duration.ofMillis(random.nextInt(200)));
            if (step % STEPS_PER_ROUND == 0 || step == STEPS) {
                try {
                    converge();
                } catch (RuntimeException | AssertionError e) {
                    throw new AssertionError(
                            "seed " + SEED + ", after\n" + String.join("\n", history) + "\n" + e.getMessage(), e);
                }
                history.clear();
                kills = 0;
            }
        }
    }

    private String fault() {
        Daemon daemon = pick(daemons());
        Pe pe = pick(trunks.keySet());
        Station station = pick(model.keySet());
        return switch (random.nextInt(10)) {
            case 0 -> kills++ < KILLS_PER_ROUND ? killAndStart(daemon) : talk();
            case 1 -> {
                fabric.partition(daemon);
                yield "partition " + daemon;
            }
            case 2 -> {
                daemons().forEach(fabric::heal);
                yield "heal all";
            }
            case 3 -> {
                trunks.get(pe).setLink(false);
                trunks.get(pe).setLink(true);
                yield "flap the link of " + pe;
            }
            case 4 -> {
                MacAddress mac = random.nextBoolean() ? MacAddress.ZERO : station.mac();
                daemon.namespace()
                        .start(List.of("bridge", "fdb", "del", mac.toString(), "dev", "vx100", "self"))
                        .exitCode();
                yield "delete " + mac + " on " + daemon;
            }
            case 5 -> replace(station, pe);
            case 6, 7 -> place(station, pe);
            default -> talk();
        };
    }

    private static String killAndStart(Daemon daemon) {
        daemon.kill();
        daemon.start();
        return "kill " + daemon;
    }

    private String place(Station station, Pe pe) {
        trunks.values().forEach(trunk -> trunk.drop(station));
        model.put(station, pe);
        trunks.get(pe).carry(List.of(station)).announce(station, false);
        return "move " + station.mac() + " to " + pe;
    }

    /** A station goes for good, as if every bridge had aged it out, and a new one comes. */
    private String replace(Station leaver, Pe pe) {
        model.remove(leaver);
        trunks.forEach((each, trunk) -> {
            trunk.drop(leaver);
            each.namespace()
                    .start(List.of("bridge", "fdb", "del", leaver.mac().toString(), "dev", trunk.name(), "master"))
                    .exitCode();
        });
        return "remove " + leaver.mac() + ", " + place(newStation(), pe);
    }

    private String talk() {
        sendBetweenAllPairs();
        return "talk";
    }

    /** One frame from each station to each station elsewhere, with the trunk that it should reach. */
    private Map<Flow, Host> sendBetweenAllPairs() {
        Map<Flow, Host> flows = new HashMap<>();
        model.forEach((from, fromPe) -> {
            trunks.get(fromPe).hello(List.of(from));
            model.forEach((to, toPe) -> {
                if (!toPe.equals(fromPe)) {
                    flows.put(trunks.get(fromPe).flowFrom(from.mac()).sendTo(to.mac()), trunks.get(toPe));
                }
            });
        });
        return flows;
    }

    /** Stations only go on talking: nothing announces them again. */
    private void converge() {
        daemons().forEach(fabric::heal);
        daemons().forEach(Daemon::awaitReady);
        Map<MacAddress, Set<IpAddress>> everyMac = new TreeMap<>();
        model.forEach((station, pe) -> everyMac.put(station.mac(), Set.of(pe.address())));
        eventually(Wait.DEADLINE.multipliedBy(2), () -> {
            Map<Flow, Host> flows = sendBetweenAllPairs();
            for (Daemon reflector : reflectors) {
                assertThat(reflector.remoteMacs(VNI))
                        .as("kernel of %s", reflector)
                        .isEqualTo(everyMac);
                assertThat(advertisedAt(reflector))
                        .as("routes of %s", reflector)
                        .isEqualTo(everyMac);
                assertThat(reflector.defaultVteps(VNI))
                        .hasSameElementsAs(
                                trunks.keySet().stream().map(Pe::address).toList());
            }
            for (Pe pe : trunks.keySet()) {
                List<MacAddress> local = model.keySet().stream()
                        .filter(station -> model.get(station).equals(pe))
                        .map(Station::mac)
                        .toList();
                assertThat(pe.localMacs(VNI).keySet())
                        .as("local MACs of %s", pe)
                        .containsExactlyInAnyOrderElementsOf(local);
                assertThat(pe.remoteMacs(VNI))
                        .as("cache of %s", pe)
                        .allSatisfy((mac, vteps) ->
                                assertThat(vteps).isEqualTo(everyMac.get(mac)).doesNotContain(pe.address()));
                assertThat(pe.defaultVteps(VNI))
                        .as("default of %s", pe)
                        .hasSameElementsAs(
                                reflectors.stream().map(Daemon::address).toList());
            }
            flows.forEach(
                    (flow, receiver) -> assertThat(flow.copies()).as("%s", flow).isEqualTo(Map.of(receiver, 1)));
        });
        model.forEach((station, pe) -> {
            Host sender = trunks.get(pe);
            Host[] others = trunks.values().stream()
                    .filter(trunk -> !trunk.equals(sender))
                    .toArray(Host[]::new);
            assertReachesOnly(sender.flowFrom(station.mac()).sendTo(MacAddress.BROADCAST), others);
        });
    }

    private static Map<MacAddress, Set<IpAddress>> advertisedAt(Daemon reflector) {
        return reflector.routes(VNI).stream()
                .filter(route -> route.type() == 2
                        && !route.peer().equals("local")
                        && !MacAddress.parse(route.mac()).isZero())
                .collect(Collectors.groupingBy(
                        route -> MacAddress.parse(route.mac()),
                        Collectors.mapping(route -> IpAddress.parse(route.nextHop()), Collectors.toSet())));
    }

    private List<Daemon> daemons() {
        return Stream.concat(reflectors.stream(), trunks.keySet().stream()).toList();
    }

    private <T> T pick(Collection<T> choices) {
        return List.copyOf(choices).get(random.nextInt(choices.size()));
    }
}
