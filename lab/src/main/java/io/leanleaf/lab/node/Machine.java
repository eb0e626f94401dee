package io.leanleaf.lab.node;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.PacketSocket;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Frame;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** A namespace on the underlay, by its link {@code eth0}, and what its kernel holds. It runs nothing of itself. */
public class Machine {
    public static final long ASN = 65000;

    static final tools.jackson.databind.json.JsonMapper JSON = new tools.jackson.databind.json.JsonMapper();

    /** A machine's place on the underlay. {@code subnet} holds the addresses of all machines. */
    public record Site(Namespace namespace, IpAddress address, IpAddress routerId, String subnet) {}

    private final Site site;

    public Machine(Site site) {
        this.site = site;
    }

    public final String name() {
        return namespace().name();
    }

    public final Namespace namespace() {
        return site.namespace();
    }

    /** The address of its BGP sessions and tunnels. */
    public final IpAddress address() {
        return site.address();
    }

    public final IpAddress routerId() {
        return site.routerId();
    }

    public final String subnet() {
        return site.subnet();
    }

    /** Starts the machine's programs without waiting for them. */
    public void start() {}

    public void awaitReady() {}

    /** The running programs, the BGP speaker first. */
    public List<Program> programs() {
        return List.of();
    }

    /** Kills the machine's programs. Its kernel goes on. */
    public final void kill() {
        programs().forEach(Program::kill);
    }

    /** Logs and tables, for the reader of a failed test. */
    public String report() {
        return tail(namespace()
                .start(List.of("sh", "-c", "bridge fdb show | grep -v ^33:33 | grep -v ^01:00; ip nexthop")));
    }

    /** The VTEPs of each remote MAC in the kernel, with next-hop groups resolved. */
    public final Map<MacAddress, Set<IpAddress>> remoteMacs(int vni) {
        Map<MacAddress, Set<IpAddress>> entries = tunnelEntries(vni);
        entries.remove(MacAddress.ZERO);
        return entries;
    }

    /** Where the kernel sends a MAC; empty if it has no entry of its own. */
    public final Set<IpAddress> vtepsOf(int vni, MacAddress mac) {
        return tunnelEntries(vni).getOrDefault(mac, Set.of());
    }

    /** Where the kernel sends frames for which it has no entry. */
    public final Set<IpAddress> defaultVteps(int vni) {
        return vtepsOf(vni, MacAddress.ZERO);
    }

    /** The port of each MAC that the bridge has on an access port. */
    public final Map<MacAddress, String> localMacs(int vni) {
        Map<MacAddress, String> ports = new TreeMap<>();
        for (JsonNode entry : json("bridge", "-j", "fdb", "show", "br", "br" + vni)) {
            String port = entry.path("ifname").asString();
            if (entry.has("master")
                    && !port.equals("vx" + vni)
                    && !entry.path("state").asString().equals("permanent")) {
                ports.put(MacAddress.parse(entry.path("mac").asString()), port);
            }
        }
        return ports;
    }

    /** The details of a device as {@code ip} gives them; a missing node if there is none. */
    public final JsonNode link(String device) {
        return json("ip", "-j", "-d", "link", "show", "dev", device).path(0);
    }

    /** Records the frames that arrive from the underlay. */
    public final Capture capture(Predicate<Frame> filter) {
        return new Capture(namespace(), "eth0", PacketSocket.Scope.INCOMING, filter);
    }

    /** Drops arriving packets that match an nftables expression, such as {@code udp dport 4789}, until {@link #unblock}. */
    public final void block(String match) {
        namespace()
                .run(
                        "nft",
                        "add table inet lab; add chain inet lab in { type filter hook prerouting priority -500; };"
                                + " add rule inet lab in iifname eth0 " + match + " drop");
    }

    public final void unblock() {
        namespace().run("nft", "add table inet lab; delete table inet lab");
    }

    private Map<MacAddress, Set<IpAddress>> tunnelEntries(int vni) {
        Map<MacAddress, Set<IpAddress>> entries = new TreeMap<>();
        Map<Long, JsonNode> nextHops = new HashMap<>();
        for (JsonNode entry : json("bridge", "-j", "fdb", "show", "dev", "vx" + vni)) {
            if (!entry.has("dst") && !entry.has("nhid")) {
                continue;
            }
            Set<IpAddress> vteps =
                    entries.computeIfAbsent(MacAddress.parse(entry.path("mac").asString()), _ -> new TreeSet<>());
            if (entry.has("dst")) {
                vteps.add(IpAddress.parse(entry.path("dst").asString()));
                continue;
            }
            if (nextHops.isEmpty()) {
                json("ip", "-j", "nexthop")
                        .forEach(hop -> nextHops.put(hop.path("id").asLong(), hop));
            }
            for (JsonNode member : nextHops.getOrDefault(entry.path("nhid").asLong(), JSON.missingNode())
                    .path("group")) {
                JsonNode hop = nextHops.get(member.path("id").asLong());
                if (hop != null) {
                    vteps.add(IpAddress.parse(hop.path("gateway").asString()));
                }
            }
        }
        return entries;
    }

    final boolean listensForBgp() {
        return !namespace().run("ss", "-Hltn", "sport = 179").isBlank();
    }

    /** A command's JSON, or a missing node if it fails, as it does for a device that is not there yet. */
    final JsonNode json(String... command) {
        Program program = namespace().start(List.of(command));
        return program.exitCode() == 0 ? JSON.readTree(program.output()) : JSON.missingNode();
    }

    static String tail(Program finished) {
        finished.exitCode();
        return tail(finished.output());
    }

    static String tail(String text) {
        List<String> lines = text.lines().toList();
        int skipped = Math.max(0, lines.size() - Integer.getInteger("lab.lines", 60));
        return (skipped > 0 ? "(" + skipped + " lines left out)\n" : "")
                + lines.stream().skip(skipped).map(line -> line + "\n").collect(Collectors.joining());
    }

    @Override
    public final String toString() {
        return name();
    }
}
