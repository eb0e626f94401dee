package io.leanleaf.lab.bench;

import io.leanleaf.lab.bench.report.Figure;
import io.leanleaf.lab.bench.report.Latencies;
import io.leanleaf.lab.bench.report.Result;
import io.leanleaf.lab.node.Api;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.PacketSocket;
import io.leanleaf.lab.os.Wait;
import java.net.HttpURLConnection;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Whether a loaded reflector stays on time. A PE of ours with no VPN keeps a session with a hold time of 3 s and BFD, and the
 * reflector's packets to it are timed on the wire. The reflector's API is asked ten times a second.
 */
final class Witness implements AutoCloseable {

    private static final Duration API_INTERVAL = Duration.ofMillis(100);
    private static final int BFD_UP = 3;

    /** The longest time between two packets of a kind. */
    private static final class Gap {
        private long last;
        private long longest;

        synchronized void packet() {
            longest = longestSoFar().toNanos();
            last = System.nanoTime();
        }

        synchronized Duration longestSoFar() {
            return Duration.ofNanos(last == 0 ? 0 : Math.max(longest, System.nanoTime() - last));
        }

        synchronized boolean isRunning() {
            return last != 0;
        }
    }

    private final Daemon reflector;
    private final Pe pe;
    private final Gap keepalives = new Gap();
    private final Gap bfd = new Gap();
    private final AtomicInteger flaps = new AtomicInteger();
    private final Queue<Duration> answers = new ConcurrentLinkedQueue<>();
    private CompletableFuture<Void> asking = CompletableFuture.allOf();
    private @Nullable PacketSocket tap;
    private boolean bfdUp = true;
    private volatile boolean stopped;

    Witness(Trial trial, Daemon reflector) {
        this.reflector = reflector;
        pe = trial.fabric().pe("witness");
        pe.config().set("bgp.hold-time", "3s");
    }

    void begin() {
        Wait.until(
                "BFD is up",
                () -> reflector.peer(pe).filter(peer -> peer.bfd().equals("up")).isPresent());
        tap = new PacketSocket(pe.namespace(), "eth0", PacketSocket.Scope.INCOMING, this::seen);
        Wait.until("a keepalive and a BFD packet have come", () -> keepalives.isRunning() && bfd.isRunning());
        asking = CompletableFuture.runAsync(
                this::ask, task -> Thread.ofPlatform().daemon().start(task));
    }

    void addTo(Result result) {
        stopped = true;
        asking.join();
        Latencies api = new Latencies(List.copyOf(answers));
        result.put(Figure.of("Worst keepalive gap", "ms"), keepalives.longestSoFar())
                .put(Figure.of("Worst BFD gap", "ms"), bfd.longestSoFar())
                .put(Figure.of("BFD flaps", ""), flaps.get())
                .put(Figure.of("API median", "ms"), api.percentile(50))
                .put(Figure.of("API worst", "ms"), api.percentile(100));
    }

    private void ask() {
        do {
            long start = System.nanoTime();
            Api.Response response = reflector.api().get("/api/v1/peers?limit=1");
            if (response.status() != HttpURLConnection.HTTP_OK) {
                throw new IllegalStateException("under load the API answered " + response);
            }
            answers.add(Duration.ofNanos(System.nanoTime() - start));
            Wait.pause(API_INTERVAL);
        } while (!stopped);
    }

    private void seen(byte[] bytes) {
        ByteBuffer frame = ByteBuffer.wrap(bytes);
        if (bytes.length < 54 || frame.getChar(12) != 0x0800) {
            return;
        }
        boolean tcp = frame.get(23) == 6;
        boolean udp = frame.get(23) == 17;
        int port = frame.getChar(36);
        if (tcp && (frame.getChar(34) == 179 || port == 179)) {
            int headers = 20 + (frame.get(46) >> 4 & 0xf) * 4;
            if (frame.getChar(16) > headers) {
                keepalives.packet();
            }
        } else if (udp && (port == 3784 || port == 4784)) {
            bfd.packet();
            boolean up = (frame.get(43) >> 6 & 3) == BFD_UP;
            if (bfdUp && !up) {
                flaps.incrementAndGet();
            }
            bfdUp = up;
        }
    }

    @Override
    public void close() {
        stopped = true;
        if (tap != null) {
            tap.close();
        }
    }
}
