package io.leanleaf.lab.node;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A stock GoBGP: a client without a data plane, or a route reflector for the whole underlay. */
public final class GoBgp extends Machine {
    private final List<IpAddress> reflectors;
    private @Nullable Program program;

    /** A client of these reflectors, or with none a reflector. */
    public GoBgp(Site site, List<IpAddress> reflectors) {
        super(site);
        this.reflectors = List.copyOf(reflectors);
    }

    @Override
    public void start() {
        Path file = namespace().workspace().write(name() + "/gobgpd.toml", configuration());
        List<String> command =
                List.of("gobgpd", "-f", file.toString(), "-p", "--pprof-disable", "--api-hosts", "127.0.0.1:50051");
        program = namespace().start(name() + ".log", Map.of(), command);
    }

    /** A reflector is ready once it listens, and a client once it has a session. */
    @Override
    public void awaitReady() {
        Wait.until(
                name() + " is ready",
                () -> reflectors.isEmpty()
                        ? listensForBgp()
                        : tail(namespace().start(List.of("gobgp", "neighbor"))).contains("Establ"));
    }

    /** Runs {@code gobgp} with arguments that are separated by spaces. */
    public String cli(String arguments) {
        return namespace().run(("gobgp " + arguments).split(" "));
    }

    @Override
    public List<Program> programs() {
        return program != null && program.isAlive() ? List.of(program) : List.of();
    }

    @Override
    public String report() {
        return (program == null ? "" : tail(program.output()))
                + tail(namespace().start(List.of("gobgp", "global", "rib", "-a", "evpn")));
    }

    private String configuration() {
        String global = """
                [global.config]
                as = %d
                router-id = "%s"
                [[peer-groups]]
                config = { peer-group-name = "fabric", peer-as = %1$d }
                timers.config = { connect-retry = 1 }
                route-reflector.config = { route-reflector-client = %b, route-reflector-cluster-id = "%2$s" }
                [[peer-groups.afi-safis]]
                config = { afi-safi-name = "l2vpn-evpn" }
                """.formatted(ASN, routerId(), reflectors.isEmpty());
        if (reflectors.isEmpty()) {
            return global + "[[dynamic-neighbors]]\nconfig = { prefix = \"" + subnet()
                    + "\", peer-group = \"fabric\" }\n";
        }
        return global
                + reflectors.stream()
                        .map(reflector -> "[[neighbors]]\nconfig = { neighbor-address = \"" + reflector
                                + "\", peer-group = \"fabric\" }\n")
                        .collect(Collectors.joining());
    }
}
