package io.leanleaf.lab.node;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Rows;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A reflector or a PE of ours. Change {@link #config} before {@link #start}, or {@link #reload} afterwards. */
public class Daemon extends Machine {
    private static final Duration START_DEADLINE = Wait.DEADLINE.multipliedBy(2);

    private final String role;
    private final Config config = new Config();
    private final Map<String, String> environment = new HashMap<>();
    private final Api api;
    private @Nullable Program program;

    /** {@code role} is the launcher's command: {@code reflector} or {@code pe}. */
    public Daemon(Site site, String role) {
        super(site);
        this.role = role;
        api = new Api(site.namespace());
        config.set("asn", ASN).set("router-id", site.routerId());
        if (site.address().v6()) {
            config.set("vtep", site.address()).set("bgp.listen-address", "::");
        }
    }

    public Config config() {
        return config;
    }

    public Map<String, String> environment() {
        return environment;
    }

    public Api api() {
        return api;
    }

    public Path configFile() {
        return namespace().workspace().resolve(name() + "/leanleaf.yaml");
    }

    /** Replaces the configuration file, and tells the daemon nothing. */
    public void writeConfig(String text) {
        namespace().workspace().write(name() + "/leanleaf.yaml", text);
    }

    @Override
    public void start() {
        startFrom(config.toYaml());
    }

    /** Starts with a file as a user typed it. */
    public void startFrom(String yaml) {
        if (isRunning()) {
            throw new IllegalStateException(name() + " is running already");
        }
        writeConfig(yaml);
        program = namespace()
                .start(
                        name() + ".log",
                        environment,
                        Launcher.command(role, "--config", configFile().toString()));
    }

    public boolean isRunning() {
        return program != null && program.isAlive();
    }

    public boolean isReady() {
        return api.get("/actuator/health/readiness").status() == 200;
    }

    @Override
    public void awaitReady() {
        awaitRunning("ready", this::isReady);
    }

    /** Waits for the API alone, for a daemon that is not meant to become ready. */
    public void awaitLive() {
        awaitRunning("live", () -> api.get("/actuator/health/liveness").status() == 200);
    }

    private void awaitRunning(String state, BooleanSupplier condition) {
        Wait.until(name() + " is " + state, START_DEADLINE, () -> {
            if (!isRunning()) {
                throw new IllegalStateException(name() + " has ended:\n" + tail(log()));
            }
            return condition.getAsBoolean();
        });
    }

    /** The process: to pause, resume or signal it, and to measure it. */
    public Program program() {
        return requireNonNull(program, "not started");
    }

    @Override
    public List<Program> programs() {
        return isRunning() ? List.of(program()) : List.of();
    }

    /** SIGTERM. */
    public void stop() {
        program().stop();
    }

    /** Stops the daemon if it runs, starts it and waits until it is ready. */
    public void restart() {
        stop();
        start();
        awaitReady();
    }

    /** Puts the present {@link #config} in force. */
    public void reload() {
        writeConfig(config.toYaml());
        Api.Response response = api.post("/api/v1/reload", "{}");
        if (response.status() >= 300) {
            throw new IllegalStateException(name() + " did not reload: " + response);
        }
    }

    /** Starts the command line on this machine. */
    public Program cli(String... arguments) {
        return namespace().start(Launcher.command(arguments));
    }

    /** The output of all runs so far. */
    public String log() {
        return program == null ? "" : program.output();
    }

    public long metric(Metric metric, String... labels) {
        return Math.round(api.metric(metric, labels));
    }

    public List<Rows.Peer> peers() {
        return api.rows("peers", "", Rows.Peer.class);
    }

    public Optional<Rows.Peer> peer(Machine other) {
        return peers().stream()
                .filter(peer -> peer.address().equals(other.address().toString()))
                .findFirst();
    }

    public boolean hasSession(Machine other) {
        return peer(other).filter(peer -> peer.state().equals("established")).isPresent();
    }

    public List<Rows.Vpn> vpns() {
        return api.rows("vpns", "", Rows.Vpn.class);
    }

    public Optional<Rows.Vpn> vpn(int vni) {
        return vpns().stream().filter(vpn -> vpn.vni() == vni).findFirst();
    }

    public List<Rows.Mac> macs(int vni) {
        return api.rows("macs", "vpn=" + vni, Rows.Mac.class);
    }

    public List<Rows.Mac> macs(int vni, MacAddress mac) {
        return api.rows("macs", "vpn=" + vni + "&mac=" + mac, Rows.Mac.class);
    }

    public List<Rows.Neighbor> neighbors(int vni) {
        return api.rows("neighbors", "vpn=" + vni, Rows.Neighbor.class);
    }

    public List<Rows.Neighbor> neighbors(int vni, IpAddress ip) {
        return api.rows("neighbors", "vpn=" + vni + "&ip=" + ip, Rows.Neighbor.class);
    }

    public List<Rows.Route> routes() {
        return api.rows("routes", "", Rows.Route.class);
    }

    public List<Rows.Route> routes(int vni) {
        return api.rows("routes", "vpn=" + vni, Rows.Route.class);
    }

    public List<Rows.Route> routes(int vni, MacAddress mac) {
        return api.rows("routes", "vpn=" + vni + "&mac=" + mac, Rows.Route.class);
    }

    public List<Rows.Customer> customers(int vni) {
        return api.rows("customers", "vpn=" + vni, Rows.Customer.class);
    }

    public List<Rows.Location> locate(MacAddress mac) {
        return api.rows("locate", "mac=" + mac, Rows.Location.class);
    }

    @Override
    public String report() {
        StringBuilder report = new StringBuilder("-- log\n" + tail(log()) + "-- kernel\n" + super.report());
        if (isRunning()) {
            program().resume();
            for (String listing : List.of("peers", "vpns", "macs", "neighbors", "customers", "routes")) {
                report.append("-- ").append(listing).append('\n').append(tail(describe(listing)));
            }
        }
        return report.toString();
    }

    private String describe(String listing) {
        try {
            return api.rows(listing, "", JsonNode.class).stream()
                    .map(row -> row.toString().replaceAll("\"\\w+\":null,?|\"", ""))
                    .collect(Collectors.joining("\n"));
        } catch (UncheckedIOException e) {
            return e.toString();
        }
    }
}
