package io.leanleaf.lab.simulation;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.EvpnNode;
import io.leanleaf.service.runtime.Platform;
import io.leanleaf.speaker.Neighbor;
import io.leanleaf.speaker.PeerLimits;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Timers;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** One simulated daemon: the product's logic on a platform with no socket, thread or real time. */
final class Site<P extends PlaneModel> implements Platform, Telemetry {
    final IpAddress address;
    final P plane;
    final List<NodeEvent> published = new ArrayList<>();
    EvpnNode node;

    private final World world;
    private final Timers timers;

    Site(World world, IpAddress address, P plane) {
        this.world = world;
        this.address = address;
        this.plane = plane;
        this.timers = world.time.newTimers();
    }

    /** One turn of the owner. Returns whether anything happened, or is about to. */
    boolean turn() {
        List<KernelEvent> events = List.copyOf(plane.events);
        plane.events.clear();
        node.handle(events);
        return node.settle() || !plane.events.isEmpty();
    }

    @Override
    public void connect(Speaker speaker, Settings settings) {
        List<Neighbor> neighbors = new ArrayList<>();
        settings.bgp()
                .clients()
                .forEach(range -> neighbors.add(new Neighbor(range, 179, settings.asn(), Source.Kind.CLIENT, false)));
        settings.bgp()
                .reflectors()
                .forEach(reflector -> neighbors.add(new Neighbor(
                        IpPrefix.parse(reflector.host()), 179, settings.asn(), Source.Kind.NON_CLIENT, true)));
        speaker.configure(neighbors, new PeerLimits(100, 1_000_000, 1_000_000));
    }

    @Override
    public void dial(IpAddress to, int port, Function<Transport, Session> connected, Consumer<String> failed) {
        timers.after(Duration.ZERO, () -> world.connect(address, to, connected));
    }

    @Override
    public Timers timers() {
        return timers;
    }

    @Override
    public InstantSource wallClock() {
        return () -> Instant.EPOCH.plusNanos(timers.now());
    }

    @Override
    public Executor owner() {
        return Runnable::run;
    }

    @Override
    public ByteBufAllocator allocator() {
        return new UnpooledByteBufAllocator(false);
    }

    @Override
    public String bfdState(IpAddress peer) {
        return "off";
    }

    @Override
    public List<Rows.Finding> findings() {
        return List.of();
    }

    @Override
    public void publish(Supplier<NodeEvent> event) {
        published.add(event.get());
    }

    @Override
    public void watch(IpAddress local, IpAddress peer) {}

    @Override
    public void unwatch(IpAddress peer) {}

    @Override
    public void count(Metric metric, String... labels) {}

    @Override
    public void observe(Metric metric, DoubleSupplier value, String... labels) {}

    @Override
    public void time(Metric metric, Duration duration, String... labels) {}

    @Override
    public void addVpn(String vpn) {}

    @Override
    public void removeVpn(String vpn) {}

    @Override
    public void close() {}

    @Override
    public String toString() {
        return address.toString();
    }
}
