package io.leanleaf.service.runtime;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Secret;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.speaker.Neighbor;
import io.leanleaf.speaker.PeerLimits;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.bfd.BfdService;
import io.leanleaf.speaker.netty.Owner;
import io.leanleaf.speaker.netty.Sockets;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.time.Timers;
import io.netty.buffer.ByteBufAllocator;
import java.io.UncheckedIOException;
import java.security.Security;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Real sockets, threads and time for a node, and the flow of events from the kernel to it. */
public final class LivePlatform implements Platform {
    private static final Logger LOG = LoggerFactory.getLogger(LivePlatform.class);

    private final Role role;
    private final Owner owner = new Owner();
    private final Sockets sockets;
    private final @Nullable Kernel<?> kernel;
    private final List<Rows.Finding> findings = new ArrayList<>();
    private final Disposable.Swap kernelEvents = Disposables.swap();
    private @Nullable BfdService bfd;
    private @Nullable Neighbors neighbors;
    private @Nullable EvpnNode node;

    private LivePlatform(Role role, Settings settings, @Nullable Kernel<?> kernel) {
        this.role = role;
        this.kernel = kernel;
        this.sockets = new Sockets(
                owner, settings.bgp().listenAddress(), settings.bgp().ttlSecurityHops());
    }

    /** Opens the kernel, and says in one message why if that fails. */
    public static <P extends Plane> Kernel<P> openKernel(Settings settings, Function<KernelOptions, Kernel<P>> open) {
        try {
            return open.apply(new KernelOptions(
                    settings.vtep(),
                    settings.vxlan().port(),
                    settings.vxlan().mtu(),
                    settings.vxlan().logGroup(),
                    settings.macTable().missRate(),
                    settings.hosts().neighborRate()));
        } catch (KernelException e) {
            throw new Refusal(String.valueOf(e.getMessage()), e);
        }
    }

    /** Makes the node on its owner's thread and sets it running. The platform takes over {@code kernel}. */
    public static Node launch(
            Role role,
            Settings settings,
            Telemetry telemetry,
            @Nullable Kernel<?> kernel,
            Function<Platform, EvpnNode> create) {
        // The JVM's own cache would hide a change of the reflectors for 30 s.
        Security.setProperty("networkaddress.cache.ttl", "1");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        LivePlatform platform = new LivePlatform(role, settings, kernel);
        try {
            EvpnNode node = platform.owner.call(() -> platform.start(create.apply(platform), telemetry));
            if (role == Role.REFLECTOR) {
                platform.listen(node.speaker(), settings.bgp());
            }
            return node;
        } catch (RuntimeException e) {
            platform.close();
            throw e instanceof UncheckedIOException io
                    ? new Refusal(Sockets.describe(requireNonNull(io.getCause())), e)
                    : e;
        }
    }

    private EvpnNode start(EvpnNode started, Telemetry telemetry) {
        node = started;
        owner.onSettle(started::settle);
        startBfd(started);
        started.start();
        if (kernel != null) {
            KernelMetrics.export(kernel, role, telemetry);
            // One batch at a time: while the owner is busy, events wait in the kernel's socket buffers.
            kernelEvents.update(kernel.events()
                    .concatMap(
                            batch -> Mono.fromRunnable(() -> owner.guard(() -> started.handle(batch)))
                                    .subscribeOn(Schedulers.fromExecutor(owner)),
                            0)
                    .subscribe(null, error -> LOG.error("The kernel's events have stopped", error)));
        }
        return started;
    }

    private void startBfd(EvpnNode started) {
        Settings.Bfd settings = started.settings().bfd();
        if (!settings.enabled()) {
            return;
        }
        try {
            bfd = new BfdService(
                    started.settings().bgp().listenAddress(),
                    settings.interval(),
                    settings.multiplier(),
                    settings.multihop(),
                    peer -> owner.execute(() -> started.speaker().pathFailed(peer)));
        } catch (UncheckedIOException e) {
            String problem = "BFD is off, so a dead peer is noticed only by the hold timer: " + e.getMessage();
            LOG.warn("{}", problem);
            findings.add(
                    new Rows.Finding(problem, "Free UDP ports 3784 and 4784, or set leanleaf.bfd.enabled to false."));
        }
    }

    private void listen(Speaker speaker, Settings.Bgp bgp) {
        try {
            owner.call(() -> sockets.listen(bgp.port(), speaker::accept)).join();
        } catch (CompletionException e) {
            String cause = Sockets.describe(Objects.requireNonNullElse(e.getCause(), e));
            String hint = cause.contains("denied") ? " (a port below 1024 needs CAP_NET_BIND_SERVICE)" : "";
            throw new Refusal(
                    "cannot listen for BGP on " + bgp.listenAddress() + " port " + bgp.port() + ": " + cause + hint, e);
        }
    }

    @Override
    public void connect(Speaker speaker, Settings settings) {
        if (neighbors == null) {
            neighbors = new Neighbors(owner, role, speaker, settings, changed -> setNeighbors(speaker, changed));
        }
        neighbors.configure(settings);
    }

    private void setNeighbors(Speaker speaker, List<Neighbor> changed) {
        Settings settings = requireNonNull(node).settings();
        Secret key = settings.bgp().md5Key();
        sockets.setKey(
                key == null ? null : key.value(),
                changed.stream().map(Neighbor::range).collect(Collectors.toSet()));
        Settings.Limits limits = settings.limits();
        speaker.configure(changed, new PeerLimits(limits.clients(), limits.routesPerPeer(), limits.pullsPerPeer()));
    }

    @Override
    public void dial(
            IpAddress address, int port, Function<Transport, @Nullable Session> connected, Consumer<String> failed) {
        sockets.dial(address, port, connected, failed);
    }

    @Override
    public void watch(IpAddress local, IpAddress peer) {
        if (bfd != null) {
            bfd.add(local, peer);
        }
    }

    @Override
    public void unwatch(IpAddress peer) {
        if (bfd != null) {
            bfd.remove(peer);
        }
    }

    @Override
    public String bfdState(IpAddress peer) {
        if (bfd == null) {
            return "off";
        }
        return bfd.isUp(peer) ? "up" : "down";
    }

    @Override
    public List<Rows.Finding> findings() {
        List<Rows.Finding> all = new ArrayList<>(findings);
        for (String name : neighbors == null ? Set.<String>of() : neighbors.unresolved()) {
            all.add(new Rows.Finding(
                    "The reflector name " + name + " does not resolve", "Check leanleaf.bgp.reflectors and DNS."));
        }
        return all;
    }

    @Override
    public Executor owner() {
        return owner;
    }

    @Override
    public Timers timers() {
        return owner.timers();
    }

    @Override
    public InstantSource wallClock() {
        return InstantSource.system();
    }

    @Override
    public ByteBufAllocator allocator() {
        return ByteBufAllocator.DEFAULT;
    }

    /** The node stops first, so that the end of its sessions takes nothing out of the kernel. */
    @Override
    public void close() {
        kernelEvents.dispose();
        boolean _ = owner.call(() -> {
            owner.halt();
            if (node != null) {
                node.speaker().shutdown();
            }
            return true;
        });
        if (neighbors != null) {
            neighbors.close();
        }
        if (bfd != null) {
            bfd.close();
        }
        owner.close();
        if (kernel != null) {
            kernel.close();
        }
    }
}
