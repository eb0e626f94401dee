package io.leanleaf.lab.bench;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.bench.load.Workload;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Workspace;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One run of a case for one peer, in an empty fabric. */
final class Trial implements AutoCloseable {
    private final Peer peer;
    private final Options options;
    private final Fabric fabric = Fabric.overIpv4();
    private final List<Machine> machines = new ArrayList<>();

    Trial(Peer peer, Options options) {
        this.peer = peer;
        this.options = options;
    }

    Peer peer() {
        return peer;
    }

    Fabric fabric() {
        return fabric;
    }

    /** The bound on each wait for the peer's work. */
    Duration timeout() {
        return Duration.ofSeconds(options.timeout);
    }

    /** Our reflector, which also takes the load generator's clients. */
    Daemon reflector() {
        Daemon reflector = fabric.reflector("rr");
        reflector.config().set("bgp.clients", List.of(reflector.subnet(), Workload.NETWORK));
        return adopt(reflector, options.reflectorEnvironment);
    }

    Pe pe(String name) {
        return adopt(fabric.pe(name), options.peEnvironment);
    }

    Frr frrReflector() {
        return adopt(fabric.frrReflector("rr").with("bgp listen range " + Workload.NETWORK + " peer-group fabric"));
    }

    Frr frrPe(String name) {
        return adopt(fabric.frrPe(name));
    }

    /** Ours or FRR, whichever this trial measures. Both are an {@link io.leanleaf.lab.node.Edge}. */
    public Machine peOfPeer(String name) {
        return peer == Peer.LEANLEAF ? pe(name) : frrPe(name);
    }

    private Frr adopt(Frr frr) {
        machines.add(frr);
        // By default FRR sends a new peer nothing for up to 10 s, which would count against it.
        return frr.withBgpd(options.bgpd).with("coalesce-time 200");
    }

    private <D extends Daemon> D adopt(D daemon, Map<String, String> environment) {
        machines.add(daemon);
        daemon.environment().putAll(environment);
        options.settings.forEach(daemon.config()::set);
        return daemon;
    }

    /** The end of each daemon's log. Its tables are left out, since they may hold a million routes. */
    String logs() {
        return machines.stream()
                .map(machine -> fabric.workspace().resolve(machine.name() + ".log"))
                .filter(Files::exists)
                .map(file -> {
                    List<String> lines = Workspace.read(file).lines().toList();
                    List<String> last = lines.subList(Math.max(0, lines.size() - 30), lines.size());
                    return "-- " + file.getFileName() + "\n" + String.join("\n", last) + "\n";
                })
                .collect(Collectors.joining());
    }

    @Override
    public void close() {
        try {
            // A profiler that the environment has attached writes its file on an orderly exit.
            for (Machine machine : machines) {
                if (machine instanceof Daemon daemon
                        && daemon.isRunning()
                        && !daemon.environment().isEmpty()) {
                    daemon.stop();
                }
            }
        } finally {
            fabric.close();
        }
    }
}
