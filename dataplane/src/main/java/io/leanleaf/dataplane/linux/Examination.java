package io.leanleaf.dataplane.linux;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Diagnosis;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.nft.Family;
import io.leanleaf.dataplane.nft.Firewall;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.reconcile.DeviceNames;
import io.leanleaf.dataplane.reconcile.Underlay;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rules.BridgeRules;
import io.leanleaf.dataplane.rules.PortRules;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Looks for what would keep the fabric from working on this machine. It changes nothing. */
final class Examination {
    private static final int REHEARSED_RATE = 100;

    private final Connection kernel;
    private final int port;
    private final @Nullable IpAddress vtep;
    private final boolean v6;
    private final List<Link> links;
    private final List<Diagnosis> found = new ArrayList<>();

    Examination(Connection kernel, int port, @Nullable IpAddress vtep) {
        this.kernel = kernel;
        this.port = port;
        this.vtep = vtep;
        v6 = vtep != null && vtep.v6();
        links = kernel.links.all();
    }

    List<Diagnosis> run() {
        boolean relays = kernel.nftables.hasTable(Family.IP) || kernel.nftables.hasTable(Family.IP6);
        List<String> missing = Requirements.missingCapabilities(!relays);
        if (!missing.isEmpty()) {
            add("this process lacks " + String.join(" and ", missing), "run as root, or grant that to the process");
        }
        checkMtu();
        checkPortHolders();
        if (!missing.contains("CAP_NET_ADMIN")) {
            checkFeatures();
            checkFirewall(relays);
        }
        return found;
    }

    private void checkFeatures() {
        for (String driver : List.of("bridge", "vxlan")) {
            if (links.stream().noneMatch(link -> link.kind().equals(driver)) && !kernel.links.supports(driver)) {
                add("the kernel has no " + driver + " driver", "load it with 'modprobe " + driver + "'");
            }
        }
        if (kernel.nftables.hasTable(Family.BRIDGE)) {
            return;
        }
        KernelOptions options =
                new KernelOptions(v6 ? IpAddress.ANY_V6 : IpAddress.ANY_V4, port, 0, 0, REHEARSED_RATE, REHEARSED_RATE);
        Transaction rehearsal = kernel.nftables.begin();
        rehearsal.install(PortRules.table(options));
        rehearsal.install(BridgeRules.table(options));
        rehearsal.rehearse().stream()
                .findFirst()
                .ifPresent(
                        failure -> add(
                                "the kernel's nftables refuses our rules: " + failure.reason(),
                                "use Linux 5.16 or later with nf_tables for the bridge and netdev families, nft_fwd_netdev, nft_limit, nft_log and nfnetlink_log"));
    }

    private void checkMtu() {
        Link underlay = vtep == null ? null : Underlay.link(kernel.links, vtep);
        if (vtep != null && underlay == null) {
            add(
                    "no link has the VTEP address " + vtep,
                    "add the address to a link, or set leanleaf.vtep to one that this machine has");
        }
        int overhead = Underlay.overhead(v6);
        for (Link tunnel : links) {
            if (!isTunnel(tunnel) || tunnel.master() == 0) {
                continue;
            }
            if (underlay != null && tunnel.mtu() + overhead > underlay.mtu()) {
                add(
                        "the MTU of " + underlay.name() + " is " + underlay.mtu() + ", too small for the "
                                + tunnel.mtu() + " of " + tunnel.name() + " in VXLAN",
                        "raise the underlay's MTU to " + (tunnel.mtu() + overhead)
                                + ", or lower that of the tunnels and hosts to " + (underlay.mtu() - overhead));
                return;
            }
            links.stream()
                    .filter(link -> link.master() == tunnel.master() && link.mtu() > tunnel.mtu())
                    .findFirst()
                    .ifPresent(wide -> add(
                            "the MTU of port " + wide.name() + " is " + wide.mtu() + ", but " + tunnel.name()
                                    + " carries only " + tunnel.mtu() + ": larger packets are dropped",
                            "lower the MTU of the port and its hosts to " + tunnel.mtu()
                                    + ", or raise the underlay's to " + (wide.mtu() + overhead) + " and restart"));
        }
    }

    private void checkPortHolders() {
        String remedy = "set leanleaf.vxlan.port to a free port on every node, or move the other user";
        for (Link link : links) {
            if (link.isVxlan()
                    && link.isUp()
                    && link.vxlan().port() == port
                    && !link.vxlan().plain()) {
                add(
                        "the VXLAN device " + link.name() + " holds UDP port " + port
                                + " in a mode that cannot share it",
                        remedy);
            }
        }
        if (Requirements.isHeldByAProgram(links, port, v6)) {
            add("another program holds UDP port " + port, remedy);
        }
    }

    private void checkFirewall(boolean relays) {
        Firewall firewall = new Firewall(kernel.nftables);
        for (String chain : firewall.chainsDropping(port, v6 ? Family.IP6 : Family.IP)) {
            add(chain + " drops VXLAN on UDP port " + port, "accept UDP port " + port + " from the other VTEPs there");
        }
        Map<Family, String> switches =
                new TreeMap<>(Map.of(Family.IP, "bridge-nf-call-iptables", Family.IP6, "bridge-nf-call-ip6tables"));
        switches.forEach((family, name) -> {
            for (String chain : isOn(name) ? firewall.chainsDroppingBridged(family) : List.<String>of()) {
                add(
                        "the FORWARD policy of " + chain + " drops the " + (relays ? "relayed" : "bridged")
                                + " traffic that net.bridge." + name + " shows it",
                        "accept it there, as with 'iptables -I FORWARD -m physdev --physdev-is-bridged -j ACCEPT', or set that sysctl to 0");
            }
        });
    }

    private static boolean isTunnel(Link link) {
        return link.isVxlan() && DeviceNames.vniOf(link.name()) != null;
    }

    private static boolean isOn(String bridgeSwitch) {
        try (BufferedReader value = Files.newBufferedReader(Path.of("/proc/sys/net/bridge", bridgeSwitch))) {
            return "1".equals(value.readLine());
        } catch (IOException _) {
            // Bridge netfilter is not loaded.
            return false;
        }
    }

    private void add(String problem, String remedy) {
        found.add(new Diagnosis(problem, remedy));
    }
}
