package io.leanleaf.dataplane.linux;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Diagnosis;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.dataplane.edge.Edge;
import io.leanleaf.dataplane.edge.Transmitter;
import io.leanleaf.dataplane.netlink.Descriptor;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.relay.Relay;
import io.leanleaf.dataplane.watch.Subscriptions;
import io.leanleaf.dataplane.watch.Watcher;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens, cleans and examines the network namespace of the calling thread. Failures are {@link KernelException}s. */
public final class Linux {
    private Linux() {}

    public static Kernel<EdgePlane> openEdge(KernelOptions options) {
        return open(options, true, (resources, kernel, sockets) -> {
            sockets.listenToLog(options.logGroup());
            Edge edge = new Edge(kernel, options, resources.add(new Transmitter(options)));
            return new RunningKernel<>(edge, edge, new Watcher(sockets, edge, options.vtep()), resources);
        });
    }

    public static Kernel<RelayPlane> openRelay(KernelOptions options) {
        return open(options, false, (resources, kernel, sockets) -> {
            Relay relay = new Relay(kernel, options);
            return new RunningKernel<>(relay, relay, new Watcher(sockets, relay, options.vtep()), resources);
        });
    }

    /** Removes all that a daemon made, and says what that was. Refused while one runs. */
    public static List<String> cleanup() {
        Requirements.requireCapabilities(false);
        try (Descriptor _ = Requirements.lock();
                Connection kernel = new Connection()) {
            return new Cleanup(kernel).run();
        }
    }

    /** Names what is wrong on this machine. Without a VTEP address, the underlay is not checked. */
    public static List<Diagnosis> diagnose(int vxlanPort, @Nullable IpAddress vtep) {
        try (Connection kernel = new Connection()) {
            return new Examination(kernel, vxlanPort, vtep).run();
        } catch (KernelException e) {
            return List.of(
                    new Diagnosis(String.valueOf(e.getMessage()), "run as root on a kernel with nftables (nf_tables)"));
        }
    }

    private interface Starter<P extends Plane> {
        Kernel<P> start(Resources resources, Connection kernel, Subscriptions sockets);
    }

    private static <P extends Plane> Kernel<P> open(KernelOptions options, boolean sendsFrames, Starter<P> starter) {
        Requirements.requireCapabilities(sendsFrames);
        Resources resources = new Resources();
        try {
            resources.add(Requirements.lock());
            Connection kernel = resources.add(new Connection());
            if (Requirements.isHeldByAProgram(
                    kernel.links.all(), options.vxlanPort(), options.vtep().v6())) {
                throw new KernelException("another program holds UDP port " + options.vxlanPort()
                        + ", which VXLAN needs: stop it, or set leanleaf.vxlan.port");
            }
            Subscriptions sockets = resources.add(new Subscriptions());
            sockets.subscribe(kernel);
            return starter.start(resources, kernel, sockets);
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }
}
