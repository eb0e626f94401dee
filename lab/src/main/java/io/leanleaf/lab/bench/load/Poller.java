package io.leanleaf.lab.bench.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A thread that moves the bytes of some clients, until it is closed or one of them fails. */
final class Poller implements AutoCloseable {
    private static final int BUFFER_BYTES = 256 << 10;
    private static final Duration TICK = Duration.ofMillis(250);

    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private final Queue<Consumer<Client>> orders = new ConcurrentLinkedQueue<>();
    private final Thread thread = Thread.ofPlatform().daemon().name("load").unstarted(this::run);
    private volatile @Nullable RuntimeException failure;
    private volatile boolean closed;

    Poller() throws IOException {}

    /** Only before {@link #start}. */
    void add(Client client, SocketChannel channel) throws IOException {
        channel.register(selector, SelectionKey.OP_READ | SelectionKey.OP_WRITE, client);
    }

    void start() {
        thread.start();
    }

    void tellAll(Consumer<Client> order) {
        orders.add(order);
        selector.wakeup();
    }

    void throwFailure() {
        RuntimeException cause = failure;
        if (cause != null) {
            throw new IllegalStateException(cause.getMessage(), cause);
        }
    }

    Duration cpuTime() {
        return Duration.ofNanos(ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.threadId()));
    }

    private void run() {
        long tickedAt = System.nanoTime();
        try {
            while (!closed) {
                selector.select(this::serve, TICK.toMillis());
                long now = System.nanoTime();
                if (now - tickedAt > TICK.toNanos()) {
                    tickedAt = now;
                    orders.add(client -> client.keepAlive(now));
                }
                for (Consumer<Client> order = orders.poll(); order != null; order = orders.poll()) {
                    for (SelectionKey key : selector.keys()) {
                        order.accept((Client) key.attachment());
                        watch(key);
                    }
                }
            }
        } catch (IOException e) {
            failure = new UncheckedIOException(e);
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private void serve(SelectionKey key) {
        Client client = (Client) key.attachment();
        try {
            if (key.isWritable()) {
                client.write();
                watch(key);
            }
            if (key.isReadable()) {
                client.read(buffer);
            }
        } catch (IOException | RuntimeException e) {
            throw new IllegalStateException(client + ": " + Objects.toString(e.getMessage(), e.toString()), e);
        }
    }

    private static void watch(SelectionKey key) {
        key.interestOps(SelectionKey.OP_READ | (((Client) key.attachment()).hasUnsent() ? SelectionKey.OP_WRITE : 0));
    }

    @Override
    public void close() throws IOException {
        closed = true;
        selector.wakeup();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        selector.close();
    }
}
