package io.leanleaf.lab.demo;

import static java.lang.System.out;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.node.CustomerSwitch;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Launcher;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import io.leanleaf.service.node.Metric;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One reflector and three PEs: a first packet, the table sizes, a live migration and a fail-over. */
public final class Demo {
    private static final int VNI = 100;
    private static final int MACS_PER_TRUNK = 2000;
    private static final int CUSTOMER_MACS = 500;
    private static final Duration FRAME_INTERVAL = Duration.ofMillis(1);
    private static final Duration REFRESH = Duration.ofSeconds(60);

    private final Fabric fabric;
    private final Daemon reflector;
    private final Pe pe1;
    private final Pe pe2;
    private final Pe pe3;
    private final Host alice;
    private final Host bob;
    private final Host rack2;
    private final Host rack3;
    private final CustomerSwitch site;
    private final Host office;

    private Demo(Fabric fabric) {
        this.fabric = fabric;
        reflector = fabric.reflector("reflector");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        pe3 = fabric.pe("pe3");
        Stream.of(reflector, pe1, pe2, pe3)
                .forEach(daemon -> daemon.config().vpn(VNI).set("name", "blue"));
        alice = fabric.host("alice", pe1, VNI);
        bob = fabric.host("bob", pe2, VNI);
        rack2 = fabric.host("rack2", pe2, VNI);
        rack3 = fabric.host("rack3", pe3, VNI);
        site = fabric.customerSwitch("site");
        fabric.uplink(site, pe2, VNI, Map.of("customer", 1, "preference", 200));
        fabric.uplink(site, pe3, VNI, Map.of("customer", 1, "preference", 100));
        office = fabric.host("office", site, VNI);
    }

    public static void main(String[] arguments) {
        Optional<String> obstacle = Fabric.obstacle();
        if (obstacle.isPresent()) {
            System.err.println("demo: " + obstacle.get());
            System.exit(1);
        }
        Fabric fabric = Fabric.overIpv4();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            fabric.workspace().close();
            out.println("\nCleaned up: no daemon, namespace or file is left.");
        }));
        try {
            Demo demo = new Demo(fabric);
            demo.start();
            demo.firstPacket();
            demo.tableSizes();
            demo.migration();
            demo.failOver();
            if (List.of(arguments).contains("--keep")) {
                demo.keep();
            }
        } catch (RuntimeException e) {
            System.err.println(fabric.report() + "\ndemo: " + e.getMessage());
            System.exit(1);
        }
    }

    private void start() {
        heading("One reflector and three PEs, each in a network namespace");
        fabric.start();
        show(reflector, "show", "peers");
        speakUp();
        Wait.until(
                "the reflector has every MAC", () -> reflector.remoteMacs(VNI).size() > 2 * MACS_PER_TRUNK);
        out.printf(
                "Hosts on pe2 and pe3 have spoken. The reflector's kernel holds %,d MACs, and pe1's holds %d.%n",
                reflector.remoteMacs(VNI).size(), pe1.remoteMacs(VNI).size());
    }

    private void firstPacket() {
        heading("The first packet is relayed, and the next goes direct");
        try (Capture relay = reflector.capture(_ -> true)) {
            out.printf("pe1 sends bob's MAC %s to %s%n", bob.mac(), pathOnPe1(bob.mac()));
            trace(1, relay);
            Wait.until(
                    "pe1 has pulled bob's MAC",
                    () -> !pe1.vtepsOf(VNI, bob.mac()).isEmpty());
            out.printf("pe1 has pulled that MAC, and now sends it to %s%n", pathOnPe1(bob.mac()));
            trace(2, relay);
        }
        out.printf("%nalice$ ping -c 3 %s%n", bob.ip(false));
        out.print(alice.namespace()
                .run("ping", "-c", "3", "-i", "0.2", bob.ip(false).toString()));
    }

    private void trace(int number, Capture relay) {
        Flow packet = alice.send(bob.mac(), 1);
        Wait.until("packet " + number + " reaches bob", () -> packet.receivedBy(bob) == 1);
        out.printf(
                "  packet %d: %s%n",
                number,
                relay.count(packet) > 0
                        ? "alice > pe1 > reflector > pe2 > bob (relayed: seen on the reflector's link)"
                        : "alice > pe1 > pe2 > bob (direct: not seen on the reflector's link)");
    }

    private void tableSizes() {
        heading("Only the reflector holds the whole table");
        out.printf("%-10s %11s %12s %11s%n", "NODE", "LOCAL MACS", "REMOTE MACS", "BGP ROUTES");
        for (Daemon node : List.of(reflector, pe1, pe2, pe3)) {
            out.printf(
                    "%-10s %,11d %,12d %,11d%n",
                    node, node.localMacs(VNI).size(), node.remoteMacs(VNI).size(), node.metric(Metric.ROUTES));
        }
        show(pe1, "show", "macs");
    }

    private void migration() {
        heading("Live migration: a virtual machine moves from pe2 to pe3, and sends only a RARP");
        Station vm = Station.number(1000);
        rack2.carry(List.of(vm)).announce(vm, false);
        Wait.until(
                "the reflector knows the machine",
                () -> !reflector.vtepsOf(VNI, vm.mac()).isEmpty());
        try (Flow flow = streamDirect(vm.mac(), pe2)) {
            out.printf("Before: pe1 sends %s to %s%n", vm.mac(), pathOnPe1(vm.mac()));
            rack2.drop(vm);
            rack3.carry(List.of(vm)).transmit(Frames.rarp(vm.mac()));
            int atOldPlace = flow.receivedBy(rack2);
            flow.awaitMore(100, rack3);
            flow.stop();
            out.printf("After:  pe1 sends %s to %s%n", vm.mac(), pathOnPe1(vm.mac()));
            out.printf(
                    "Of alice's %,d frames, %d went to the old place after the move.%n",
                    flow.sent(), flow.receivedBy(rack2) - atOldPlace);
        }
        show(reflector, "locate", vm.ipv4().toString());
    }

    private void failOver() {
        heading("Fail-over: a customer on pe2 and pe3 loses its link to pe2");
        List<MacAddress> macs = Station.macs(Station.range(300_000, CUSTOMER_MACS));
        Wait.until(
                "pe2 serves the customer",
                () -> office.send(MacAddress.BROADCAST, 1).receivedBy(alice) > 0
                        && pe2.localMacs(VNI).containsKey(office.mac()));
        macs.forEach(mac -> office.flowFrom(mac).sendTo(alice.mac()));
        Wait.until(
                "the reflector has the customer's MACs",
                () -> reflector.remoteMacs(VNI).keySet().containsAll(macs));
        Wait.until("pe1 has pulled them", () -> {
            alice.flowFrom(alice.mac()).sendToEach(macs);
            return countOnPe1(macs, pe2) == macs.size();
        });
        try (Flow flow = streamDirect(macs.getFirst(), pe2)) {
            out.printf(
                    "Before: pe1 sends %d of its MACs to pe2 and %d to pe3%n",
                    countOnPe1(macs, pe2), countOnPe1(macs, pe3));
            site.setUplink(pe2, false);
            flow.awaitMore(200, office);
            flow.stop();
            out.printf(
                    "After:  pe1 sends %d of its MACs to pe2 and %d to pe3%n",
                    countOnPe1(macs, pe2), countOnPe1(macs, pe3));
            out.printf(
                    "Of alice's %,d frames %d were lost, in a gap of %d ms.%n",
                    flow.sent(), flow.lostTo(office), flow.longestGap(office).toMillis());
        }
        show(reflector, "show", "customers");
    }

    private void keep() {
        site.setUplink(pe2, true);
        Path namespaces = fabric.workspace().resolve("ns");
        heading("The fabric stays up until Ctrl-C. In another terminal, as root:");
        out.printf("  nsenter --net=%s/pe1 %s show macs%n", namespaces, Launcher.path());
        out.printf("  nsenter --net=%s/reflector %s watch%n", namespaces, Launcher.path());
        out.printf("  nsenter --net=%s/alice ping %s%n", namespaces, bob.ip(false));
        out.printf(
                "Configuration files and logs are in %s%n", fabric.workspace().resolve(""));
        while (true) {
            Wait.pause(REFRESH);
            speakUp();
        }
    }

    /** Shows the bridges every MAC, which also keeps them from ageing out. */
    private void speakUp() {
        bob.hello();
        rack2.hello(Station.range(100_000, MACS_PER_TRUNK));
        rack3.hello(Station.range(200_000, MACS_PER_TRUNK));
    }

    private Flow streamDirect(MacAddress mac, Pe owner) {
        Flow flow = alice.flowFrom(alice.mac()).streamTo(List.of(mac), FRAME_INTERVAL);
        Wait.until("pe1 sends " + mac + " to " + owner, () -> countOnPe1(List.of(mac), owner) == 1);
        return flow;
    }

    private long countOnPe1(List<MacAddress> macs, Pe owner) {
        Map<MacAddress, Set<IpAddress>> table = pe1.remoteMacs(VNI);
        return macs.stream()
                .filter(mac -> Set.of(owner.address()).equals(table.get(mac)))
                .count();
    }

    private String pathOnPe1(MacAddress mac) {
        Set<IpAddress> own = pe1.vtepsOf(VNI, mac);
        Set<IpAddress> vteps = own.isEmpty() ? pe1.defaultVteps(VNI) : own;
        return Stream.of(reflector, pe2, pe3)
                .filter(node -> vteps.contains(node.address()))
                .map(node -> node + " (" + node.address() + ")")
                .collect(Collectors.joining(", ", "", own.isEmpty() ? ", by its default entry" : ""));
    }

    private static void show(Daemon node, String... command) {
        out.printf(
                "%n%s$ leanleaf %s%n%s%n",
                node, String.join(" ", command), node.cli(command).outputOfSuccess());
    }

    private static void heading(String text) {
        out.printf("%n== %s%n%n", text);
    }
}
