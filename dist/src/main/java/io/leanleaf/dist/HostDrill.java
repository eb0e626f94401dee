package io.leanleaf.dist;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.pe.Pe;
import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.LivePlatform;
import io.leanleaf.service.telemetry.Meters;
import io.leanleaf.service.telemetry.Watchers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Three PEs learn hosts, pull them, admit them, and fail a customer over. */
record HostDrill(int port) {
    private static final Vni VNI = new Vni(100);
    private static final String PORT = "p";
    private static final int HOSTS = 8000;
    private static final int SINGLY = 1500;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private record Edge(Node node, IdleKernel<EdgePlane> kernel) {
        void await(Predicate<Node> condition) {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (!CompletableFuture.supplyAsync(() -> condition.test(node), node.owner())
                    .join()) {
                if (System.nanoTime() - deadline > 0) {
                    throw new IllegalStateException("a PE of the rehearsal is stuck");
                }
                LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(200));
            }
        }

        void awaitHosts(int count) {
            await(pe -> pe.vpns().getFirst().localMacs() == count);
        }
    }

    void run() {
        Edge active = start(1, Map.of("vpns[0].ports[0].customer", "1", "vpns[0].ports[0].preference", "2"));
        Edge standby = start(
                2,
                Map.of("vpns[0].ports[0].customer", "1", "vpns[0].ports[0].preference", "1", "mac-table.mode", "full"));
        Edge lean = start(3, Map.of("vpns[0].admission", "hold"));
        active.await(
                pe -> pe.customers(Query.ALL).map(Rows.Customer::state).toList().equals(List.of("active", "standby")));
        for (int i = 0; i < HOSTS; i++) {
            active.kernel().report(new KernelEvent.MacLearnt(VNI, PORT, mac(i), false));
        }
        active.awaitHosts(HOSTS);
        for (int i = 0; i < SINGLY; i++) {
            int count = i + 1;
            lean.kernel()
                    .report(
                            new KernelEvent.Miss(VNI, PORT, mac(i)),
                            new KernelEvent.UnknownSource(VNI, PORT, mac(HOSTS + i)));
            lean.awaitHosts(count);
            lean.kernel().report(new KernelEvent.NeighborFrame(VNI, PORT, announcement(HOSTS + i)));
        }
        active.kernel().report(new KernelEvent.Carrier(PORT, false));
        standby.awaitHosts(HOSTS);
    }

    private Edge start(int number, Map<String, String> own) {
        Map<String, String> keys = new HashMap<>(Map.of(
                "asn",
                "65000",
                "router-id",
                "192.0.2." + number,
                "bfd.enabled",
                "false",
                "relay.probe-interval",
                "0s",
                "bgp.listen-address",
                "127.0.2." + number,
                "bgp.reflectors",
                "127.0.0.1:" + port,
                "hosts.election-wait",
                "100ms",
                "vpns[0].vni",
                VNI.toString(),
                "vpns[0].ports[0].name",
                PORT));
        keys.putAll(own);
        Map<String, String> arguments = keys.entrySet().stream()
                .collect(Collectors.toMap(key -> "leanleaf." + key.getKey(), Map.Entry::getValue));
        Settings settings = Configuration.load(new Sources(null, arguments, Map.of(), Map.of()))
                .settings();
        Telemetry meters = new Meters(Role.PE, new Watchers());
        IdleKernel<EdgePlane> kernel = new IdleKernel<>(EdgePlane.class);
        Node node = LivePlatform.launch(
                Role.PE,
                settings,
                meters,
                kernel,
                platform -> new Pe(settings, platform, meters, kernel.plane(), Inherited.NOTHING));
        kernel.report(
                new KernelEvent.Carrier(PORT, true),
                new KernelEvent.PortJoined(VNI, PORT, 1),
                new KernelEvent.LocalMacs(VNI, List.of()));
        return new Edge(node, kernel);
    }

    private static MacAddress mac(int host) {
        return new MacAddress(6L << 40 | host);
    }

    /** A gratuitous ARP. */
    private static ByteBuffer announcement(int host) {
        return ByteBuffer.allocate(42)
                .put(MacAddress.BROADCAST.toBytes())
                .put(mac(host).toBytes())
                .putShort((short) 0x0806)
                .putLong(0x0001_0800_0604_0001L)
                .put(mac(host).toBytes())
                .putInt(10 << 24 | host)
                .put(MacAddress.ZERO.toBytes())
                .putInt(10 << 24 | host)
                .flip();
    }
}
