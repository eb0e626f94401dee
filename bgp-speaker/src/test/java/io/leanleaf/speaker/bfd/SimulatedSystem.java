package io.leanleaf.speaker.bfd;

import io.leanleaf.codec.address.IpAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** An engine on a clock and a network that the test owns. */
final class SimulatedSystem implements BfdNetwork {
    final IpAddress address;
    final BfdEngine engine;
    final Deque<Arrival> inbox = new ArrayDeque<>();
    final List<Sent> sent = new ArrayList<>();
    final Set<IpAddress> up = new HashSet<>();
    final List<IpAddress> failures = new ArrayList<>();
    Predicate<ControlPacket> loses = _ -> false;
    int ttl = BfdEngine.MAX_TTL;
    boolean paused;
    int openSenders;

    private final World world;

    record Sent(long at, ControlPacket packet, boolean multihop) {}

    static final class World {
        private final Map<IpAddress, SimulatedSystem> systems = new LinkedHashMap<>();
        long now = -5_000_000;

        SimulatedSystem add(long intervalMillis, int multiplier, boolean multihop) {
            IpAddress address = IpAddress.v4(systems.size() + 1);
            BfdTiming timing = BfdTiming.of(Duration.ofMillis(intervalMillis), multiplier);
            SimulatedSystem system = new SimulatedSystem(this, address, timing, multihop);
            systems.put(address, system);
            return system;
        }

        void run(long millis) {
            run(millis, 1);
        }

        void run(long millis, long step) {
            for (long passed = 0; passed < millis; passed += step) {
                now += step * 1000;
                systems.values().stream().filter(system -> !system.paused).forEach(system -> system.engine.turn());
            }
        }
    }

    private SimulatedSystem(World world, IpAddress address, BfdTiming timing, boolean multihop) {
        this.world = world;
        this.address = address;
        this.engine = new BfdEngine(timing, multihop, () -> world.now, new Random(address.low()), this);
    }

    void pairWith(SimulatedSystem other) {
        engine.add(address, other.address);
        other.engine.add(other.address, address);
    }

    @Override
    public Sender open(IpAddress local, IpAddress peer) {
        openSenders++;
        return new Sender() {
            @Override
            public void send(ControlPacket packet, boolean multihop) {
                sent.add(new Sent(world.now, packet, multihop));
                if (!loses.test(packet)) {
                    world.systems.get(peer).inbox.add(new Arrival(local, multihop, ttl, packet));
                }
            }

            @Override
            public void close() {
                openSenders--;
            }
        };
    }

    @Override
    public void drain(Consumer<Arrival> receiver) {
        while (!inbox.isEmpty()) {
            receiver.accept(inbox.remove());
        }
    }

    @Override
    public void changed(IpAddress peer, boolean isUp, boolean failed) {
        var _ = isUp ? up.add(peer) : up.remove(peer);
        if (failed) {
            failures.add(peer);
        }
    }

    /** The milliseconds between the packets sent. */
    List<Long> gaps() {
        return IntStream.range(1, sent.size())
                .mapToObj(i -> (sent.get(i).at() - sent.get(i - 1).at()) / 1000)
                .toList();
    }
}
