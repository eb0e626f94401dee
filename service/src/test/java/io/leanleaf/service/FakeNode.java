package io.leanleaf.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.DrainRequest;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A node with made-up tables, which fails any call that is not on its owner's thread. */
public final class FakeNode implements Node {
    public static final int MACS = 2500;

    public final List<Object> calls = new CopyOnWriteArrayList<>();
    public final Telemetry telemetry;
    public volatile Settings settings;
    public volatile List<String> unreadiness = List.of();
    public volatile List<Rows.Finding> findings = List.of();
    private final ExecutorService owner =
            Executors.newSingleThreadExecutor(Thread.ofPlatform().name("owner").factory());

    public FakeNode(Settings settings, Telemetry telemetry) {
        this.settings = settings;
        this.telemetry = telemetry;
    }

    public void onOwner(Runnable task) {
        CompletableFuture.runAsync(task, owner).join();
    }

    public static <T> T owned(T value) {
        assertThat(Thread.currentThread().getName()).isEqualTo("owner");
        return value;
    }

    @Override
    public Executor owner() {
        return owner;
    }

    @Override
    public List<String> unreadiness() {
        return owned(unreadiness);
    }

    @Override
    public List<Rows.Finding> findings() {
        return owned(findings);
    }

    @Override
    public List<Rows.Peer> peers() {
        return owned(Stream.of("192.0.2.1", "2001:db8::1")
                .map(address ->
                        new Rows.Peer(address, 65000, null, "client", "established", 1, true, "up", 1, 1, 1, null))
                .toList());
    }

    @Override
    public List<Rows.Vpn> vpns() {
        return owned(settings.vpns().stream()
                .map(vpn -> new Rows.Vpn(
                        vpn.name(),
                        vpn.vni().value(),
                        vpn.routeTarget().toString(),
                        "flood",
                        List.of(),
                        0,
                        0,
                        0,
                        null,
                        false,
                        null))
                .toList());
    }

    @Override
    public Stream<Rows.Mac> macs(Query query) {
        calls.add(query);
        return LongStream.range(query.offset(), MACS)
                .mapToObj(i -> owned(new Rows.Mac(
                        "blue", new MacAddress(i).toString(), "local", "192.0.2.1", "h1", 1L, "eth1", i, false, null)));
    }

    @Override
    public Stream<Rows.Neighbor> neighbors(Query query) {
        return Stream.empty();
    }

    @Override
    public Stream<Rows.Route> routes(Query query) {
        throw new IllegalStateException("an inner detail");
    }

    @Override
    public Stream<Rows.Customer> customers(Query query) {
        return Stream.empty();
    }

    @Override
    public List<Rows.Location> locate(Query query) {
        return owned(List.of(new Rows.Location(
                "blue", String.valueOf(query.mac()), "192.0.2.1", "h1", null, List.of(), Instant.EPOCH, List.of())));
    }

    @Override
    public String withdraw(DrainRequest request) {
        calls.add(request);
        return owned("withdrawn");
    }

    @Override
    public String restore(DrainRequest request) {
        throw new Refusal("nothing is withdrawn");
    }

    @Override
    public String unfreeze(Query query) {
        calls.add(query);
        return owned("thawed");
    }

    @Override
    public void reconfigure(Settings next) {
        settings = owned(next);
    }

    @Override
    public void close() {
        owner.shutdownNow();
        org.slf4j.LoggerFactory.getLogger(FakeNode.class).info("the node is closed");
    }

    /** A daemon around this node. */
    public static void main(String[] args) {
        Daemon.run(Role.PE, FakeNode::new, args);
    }
}
