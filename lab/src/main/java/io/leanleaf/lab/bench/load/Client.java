package io.leanleaf.lab.bench.load;

import io.leanleaf.codec.address.IpAddress;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One BGP session. A {@link Poller}'s thread runs it; others only read its {@link Progress}. */
final class Client {
    /** {@code changedAt} is when {@code routes} last changed, by {@link System#nanoTime}. */
    record Progress(boolean established, int routes, boolean hasDefault, long bytes, long changedAt) {}

    private final int number;
    private final SocketChannel channel;
    private final @Nullable ClientTable table;
    private final ByteBuffer announcements;
    private final ByteBuffer withdrawals;
    private final Queue<ByteBuffer> unsent = new ArrayDeque<>();
    private final ByteBuffer partial = ByteBuffer.allocate(Wire.MAX_MESSAGE).flip();
    private boolean established;
    private long keepaliveNanos;
    private long keptAliveAt = System.nanoTime();
    private volatile Progress progress = new Progress(false, 0, false, 0, keptAliveAt);

    /** Call this in the namespace that has the clients' addresses. */
    Client(Workload workload, int number) throws IOException {
        this.number = number;
        Script script = new Script(workload, number);
        announcements = script.announcements();
        withdrawals = workload.kind() == Workload.Kind.CLIENT ? script.withdrawals() : ByteBuffer.allocate(0);
        table = workload.kind() == Workload.Kind.DEAF_PE ? null : new ClientTable(workload, number);
        boolean pulls = workload.kind() == Workload.Kind.ON_DEMAND_PE;
        unsent.add(Wire.greeting(Workload.address(number), Wire.HOLD_SECONDS, pulls));
        channel = SocketChannel.open(StandardProtocolFamily.INET);
    }

    SocketChannel connect(IpAddress reflector, Duration timeout) throws IOException {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.bind(
                new InetSocketAddress(IpAddress.v4(Workload.address(number)).toInetAddress(), 0));
        channel.socket().connect(new InetSocketAddress(reflector.toInetAddress(), Wire.PORT), (int) timeout.toMillis());
        channel.configureBlocking(false);
        return channel;
    }

    Progress progress() {
        return progress;
    }

    void announce() {
        unsent.add(announcements.duplicate());
    }

    void withdraw() {
        unsent.add(withdrawals.duplicate());
    }

    void keepAlive(long now) {
        if (keepaliveNanos > 0 && now - keptAliveAt > keepaliveNanos && unsent.isEmpty()) {
            keptAliveAt = now;
            unsent.add(Wire.keepalive());
        }
    }

    boolean hasUnsent() {
        return !unsent.isEmpty();
    }

    void write() throws IOException {
        for (ByteBuffer next = unsent.peek(); next != null; next = unsent.peek()) {
            channel.write(next);
            if (next.hasRemaining()) {
                return;
            }
            unsent.remove();
        }
    }

    /** Reads into a buffer that all clients of the thread share, so that it stays in the processor's cache. */
    void read(ByteBuffer in) throws IOException {
        int count = channel.read(in.clear().put(partial));
        if (count < 0) {
            throw new EOFException("lost its session");
        }
        in.flip();
        int at = 0;
        for (int length = Wire.wholeLength(in, at); length > 0; length = Wire.wholeLength(in, at)) {
            receive(in, at);
            at += length;
        }
        partial.clear().put(in.position(at)).flip();
        Progress before = progress;
        int routes = table == null ? 0 : table.held();
        progress = new Progress(
                established,
                routes,
                table != null && table.hasDefault(),
                before.bytes() + count,
                routes == before.routes() ? before.changedAt() : System.nanoTime());
    }

    private void receive(ByteBuffer in, int at) {
        int body = at + Wire.HEADER;
        switch (Wire.type(in, at)) {
            case Wire.UPDATE -> {
                if (table != null) {
                    table.apply(in, at);
                }
            }
            case Wire.OPEN ->
                keepaliveNanos = TimeUnit.SECONDS.toNanos(Math.min(in.getChar(body + 3), Wire.HOLD_SECONDS)) / 4;
            case Wire.KEEPALIVE -> established = true;
            case Wire.NOTIFICATION ->
                throw new IllegalStateException("got NOTIFICATION " + in.get(body) + "/" + in.get(body + 1));
            default -> {}
        }
    }

    void close() throws IOException {
        channel.close();
    }

    @Override
    public String toString() {
        return "client " + IpAddress.v4(Workload.address(number));
    }
}
