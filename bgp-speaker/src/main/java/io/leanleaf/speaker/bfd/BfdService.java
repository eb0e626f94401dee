package io.leanleaf.speaker.bfd;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches peers with BFD, on a thread of its own. Any thread may call it. */
public final class BfdService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BfdService.class);

    /** Also the longest time for which {@link #add}, {@link #remove} and {@link #close} wait to take effect. */
    private static final long LONGEST_WAIT_MICROS = 100_000;

    /** Called on the BFD thread, which it must not block. */
    @FunctionalInterface
    public interface Listener {
        /** A session that was up has failed. A peer that ends its session with AdminDown has not. */
        void failed(IpAddress peer);
    }

    record Ports(int singleHop, int multihop) {
        static final Ports STANDARD = new Ports(3784, 4784);
    }

    private final Libc libc = new Libc();
    private final UdpSockets sockets = new UdpSockets(libc);
    private final List<UdpReceiver> receivers = new ArrayList<>();
    private final Ports ports;
    private final Listener listener;
    private final BfdEngine engine;
    private final Thread thread;

    /** The latest wish for each peer that the thread has yet to see: the local address, or none to end the session. */
    private final Map<IpAddress, Optional<IpAddress>> wishes = new ConcurrentHashMap<>();

    private final Set<IpAddress> up = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    /**
     * Starts to listen. With {@code multihop}, sessions use UDP port 4784, but follow a peer on our own link that
     * speaks single-hop BFD.
     *
     * @throws UncheckedIOException if a port cannot be had
     */
    public BfdService(IpAddress listenAddress, Duration interval, int multiplier, boolean multihop, Listener listener) {
        this(listenAddress, BfdTiming.of(interval, multiplier), multihop, listener, Ports.STANDARD);
    }

    BfdService(IpAddress listenAddress, BfdTiming timing, boolean multihop, Listener listener, Ports ports) {
        this.ports = ports;
        this.listener = listener;
        try {
            receivers.add(new UdpReceiver(libc, sockets.listen(listenAddress, ports.singleHop()), false));
            if (multihop) {
                receivers.add(new UdpReceiver(libc, sockets.listen(listenAddress, ports.multihop()), true));
            }
        } catch (IOException e) {
            receivers.forEach(UdpReceiver::close);
            throw new UncheckedIOException(e.getMessage(), e);
        }
        engine = new BfdEngine(timing, multihop, BfdService::micros, new SecureRandom(), new Network());
        thread = Thread.ofPlatform().name("bfd").daemon().unstarted(this::run);
        thread.start();
    }

    /** Starts a session from {@code local}, in place of any that the peer has. */
    public void add(IpAddress local, IpAddress peer) {
        wishes.put(peer, Optional.of(local));
    }

    /** Ends the session with AdminDown. */
    public void remove(IpAddress peer) {
        wishes.put(peer, Optional.empty());
    }

    public boolean isUp(IpAddress peer) {
        return !wishes.containsKey(peer) && up.contains(peer);
    }

    /** Ends every session with AdminDown, and returns once the ports are free. */
    @Override
    public void close() {
        closed = true;
        try {
            if (!thread.equals(Thread.currentThread())) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        IntConsumer waiter = UdpReceiver.waiter(libc, receivers);
        try {
            while (!closed) {
                wishes.keySet().forEach(this::grantWish);
                long next = engine.turn();
                long now = micros();
                long wait = Math.min(next, now + LONGEST_WAIT_MICROS) - now;
                waiter.accept((int) Math.ceilDiv(Math.max(wait, 0), 1000));
            }
        } finally {
            engine.removeAll();
            receivers.forEach(UdpReceiver::close);
        }
    }

    private void grantWish(IpAddress peer) {
        engine.remove(peer);
        try {
            requireNonNull(wishes.remove(peer)).ifPresent(local -> engine.add(local, peer));
        } catch (UncheckedIOException e) {
            LOG.warn("No BFD with {}: {}", peer, e.getMessage());
        }
    }

    private static long micros() {
        return System.nanoTime() / 1000;
    }

    private final class Network implements BfdNetwork {
        /** Each session has a socket: in a shared one, packets that wait for a dead peer's ARP would block the rest. */
        @Override
        public Sender open(IpAddress local, IpAddress peer) {
            try {
                return new SocketSender(sockets.source(local), peer);
            } catch (IOException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
        }

        @Override
        public void drain(Consumer<Arrival> receiver) {
            receivers.forEach(socket -> socket.drain(receiver));
        }

        @Override
        public void changed(IpAddress peer, boolean isUp, boolean failed) {
            LOG.debug("BFD with {} is {}", peer, isUp ? "up" : "down");
            var _ = isUp ? up.add(peer) : up.remove(peer);
            if (failed && !closed && !wishes.containsKey(peer)) {
                try {
                    listener.failed(peer);
                } catch (RuntimeException e) {
                    LOG.error("The failure of BFD with {} was not handled", peer, e);
                }
            }
        }
    }

    private final class SocketSender implements BfdNetwork.Sender {
        private final int fd;
        private final IpAddress peer;

        SocketSender(int fd, IpAddress peer) {
            this.fd = fd;
            this.peer = peer;
        }

        @Override
        public void send(ControlPacket packet, boolean multihop) {
            sockets.send(fd, packet, peer, multihop ? ports.multihop() : ports.singleHop());
        }

        @Override
        public void close() {
            libc.close(fd);
        }
    }
}
