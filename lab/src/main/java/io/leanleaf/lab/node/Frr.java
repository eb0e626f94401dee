package io.leanleaf.lab.node;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.os.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** A stock FRR: a PE that learns from its kernel, or a plain route reflector for the whole underlay. */
public final class Frr extends Machine implements Edge {
    /** Where Debian keeps the daemons. */
    public static final Path DAEMONS = Path.of("/usr/lib/frr");

    /** FRR writes below these whatever its options say, so each daemon gets its own. */
    private static final String PRIVATE_MOUNTS =
            "mount -t tmpfs tmpfs /var/tmp && mount -t tmpfs tmpfs /run && exec \"$@\"";

    private final List<IpAddress> reflectors;
    private final Set<Integer> vnis = new HashSet<>();
    private final List<String> extraLines = new ArrayList<>();
    private final List<Program> programs = new ArrayList<>();
    private Path bgpd = DAEMONS.resolve("bgpd");
    private boolean bfd;
    private long asn = ASN;
    private final List<String> evpnLines = new ArrayList<>();

    /** A PE of these reflectors, or with none a reflector. */
    public Frr(Site site, List<IpAddress> reflectors) {
        super(site);
        this.reflectors = List.copyOf(reflectors);
    }

    public Frr withBfd() {
        bfd = true;
        return this;
    }

    /** Makes it an external peer of the fabric. */
    public Frr inAs(long number) {
        asn = number;
        return this;
    }

    /** Adds lines to the EVPN address family. */
    public Frr withEvpn(String... lines) {
        evpnLines.addAll(List.of(lines));
        return this;
    }

    public Frr withBgpd(Path binary) {
        bgpd = binary;
        return this;
    }

    /** Adds a line below {@code router bgp}. The neighbours are the peer group {@code fabric}. */
    public Frr with(String line) {
        extraLines.add(line);
        return this;
    }

    @Override
    public void attach(int vni, String port) {
        if (vnis.add(vni)) {
            namespace().ip("""
                    link add br%1$d type bridge
                    link add vx%1$d type vxlan id %1$d local %2$s dstport 4789 nolearning
                    link set br%1$d addrgenmode none
                    link set vx%1$d addrgenmode none master br%1$d
                    link set vx%1$d type bridge_slave learning off neigh_suppress on
                    link set vx%1$d up
                    link set br%1$d up""".formatted(vni, address()));
        }
        namespace().ip("link set dev " + port + " master br" + vni + " up");
    }

    @Override
    public void start() {
        programs.clear();
        Workspace workspace = namespace().workspace();
        workspace.write(name() + "/bgpd.conf", configuration());
        try {
            Files.setPosixFilePermissions(directory(), PosixFilePermissions.fromString("rwxrwxrwx"));
            Files.deleteIfExists(directory().resolve("zserv"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        boolean needsZebra = bfd || !reflectors.isEmpty();
        if (needsZebra) {
            launch(DAEMONS.resolve("zebra"), "zebra", "-f", "/dev/null", "-s", "90000000");
            // A daemon that finds no zebra waits ten seconds before it looks again.
            Wait.until(
                    name() + "'s zebra listens", () -> Files.exists(directory().resolve("zserv")));
        }
        if (bfd) {
            launch(DAEMONS.resolve("bfdd"), "bfdd", "-f", "/dev/null", "--bfdctl", directory() + "/bfdd.sock");
        }
        String file = directory() + "/bgpd.conf";
        launch(bgpd, "bgpd", needsZebra ? new String[] {"-f", file} : new String[] {"-f", file, "-Z", "-S"});
    }

    /** A reflector is ready once it listens, and a PE once it has a session. */
    @Override
    public void awaitReady() {
        Wait.until(
                name() + " is ready",
                () -> reflectors.isEmpty()
                        ? listensForBgp()
                        : show("bgp l2vpn evpn summary")
                                .findValuesAsString("state")
                                .contains("Established"));
    }

    /** The JSON of a {@code show} command. */
    public JsonNode show(String what) {
        return json(
                "sh",
                "-c",
                "exec vtysh --vty_socket \"$0\" -c \"$1\" 2>/dev/null",
                directory().toString(),
                "show " + what + " json");
    }

    @Override
    public List<Program> programs() {
        return programs.reversed().stream().filter(Program::isAlive).toList();
    }

    @Override
    public String report() {
        String log = programs.isEmpty() ? "" : programs.getFirst().output();
        return "-- log\n" + tail(log) + "-- kernel\n" + super.report() + show("bgp l2vpn evpn summary") + "\n";
    }

    private String configuration() {
        List<String> lines = new ArrayList<>(List.of(
                "frr defaults datacenter",
                "router bgp " + asn,
                " bgp router-id " + routerId(),
                " no bgp default ipv4-unicast",
                " neighbor fabric peer-group",
                " neighbor fabric remote-as " + ASN,
                " neighbor fabric timers 30 90",
                " neighbor fabric timers connect 1"));
        if (bfd) {
            lines.add(" neighbor fabric bfd");
        }
        extraLines.forEach(line -> lines.add(" " + line));
        reflectors.forEach(reflector -> lines.add(" neighbor " + reflector + " peer-group fabric"));
        if (reflectors.isEmpty()) {
            lines.addAll(List.of(" bgp listen limit 5000", " bgp listen range " + subnet() + " peer-group fabric"));
        }
        lines.addAll(List.of(
                " address-family l2vpn evpn",
                "  neighbor fabric activate",
                reflectors.isEmpty() ? "  neighbor fabric route-reflector-client" : "  advertise-all-vni"));
        lines.addAll(evpnLines);
        lines.add(" exit-address-family");
        return String.join("\n", lines) + "\n";
    }

    private void launch(Path binary, String daemon, String... options) {
        List<String> command =
                new ArrayList<>(List.of("unshare", "--mount", "sh", "-c", PRIVATE_MOUNTS, "sh", binary.toString()));
        command.addAll(List.of("-z", directory() + "/zserv", "-i", directory() + "/" + daemon + ".pid"));
        command.addAll(List.of(
                "--vty_socket", directory().toString(), "-P", "0", "--log", "stdout", "--log-level", "informational"));
        command.addAll(List.of(options));
        programs.add(namespace().start(name() + ".log", Map.of(), command));
    }

    private Path directory() {
        return namespace().workspace().resolve(name());
    }
}
