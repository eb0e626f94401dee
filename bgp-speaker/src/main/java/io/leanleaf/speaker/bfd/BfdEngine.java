package io.leanleaf.speaker.bfd;

import io.leanleaf.codec.address.IpAddress;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/** All sessions, one for each peer. One thread calls it. Times are microseconds. */
final class BfdEngine {
    static final int MAX_TTL = 255;

    /** Being later than this for a turn means that the process did not run. */
    private static final long PAUSE = 50_000;

    /** A pause that falls within a wait goes unnoticed, so waits are short. */
    private static final long LONGEST_WAIT = 100_000;

    private final BfdTiming timing;
    private final boolean multihop;
    private final LongSupplier clock;
    private final RandomGenerator random;
    private final BfdNetwork network;
    private final Map<IpAddress, Entry> byPeer = new HashMap<>();
    private final Int2ObjectMap<Entry> byDiscriminator = new Int2ObjectOpenHashMap<>();
    private final NavigableSet<Entry> agenda = new TreeSet<>(
            Comparator.<Entry>comparingLong(entry -> entry.due).thenComparingInt(entry -> entry.discriminator));
    private long nextTurn = BfdSession.NEVER;

    BfdEngine(BfdTiming timing, boolean multihop, LongSupplier clock, RandomGenerator random, BfdNetwork network) {
        this.timing = timing;
        this.multihop = multihop;
        this.clock = clock;
        this.random = random;
        this.network = network;
    }

    /** Starts a session, in place of any that the peer has. */
    void add(IpAddress local, IpAddress peer) {
        remove(peer);
        int discriminator;
        do {
            discriminator = random.nextInt();
        } while (discriminator == 0 || byDiscriminator.containsKey(discriminator));
        Entry entry = new Entry(peer, discriminator, network.open(local, peer));
        byPeer.put(peer, entry);
        byDiscriminator.put(discriminator, entry);
        entry.session.start(clock.getAsLong());
        settle(entry, false);
    }

    void remove(IpAddress peer) {
        Entry entry = byPeer.remove(peer);
        if (entry != null) {
            byDiscriminator.remove(entry.discriminator);
            entry.session.stop(clock.getAsLong());
            settle(entry, false);
            agenda.remove(entry);
            entry.sender.close();
        }
    }

    void removeAll() {
        List.copyOf(byPeer.keySet()).forEach(this::remove);
    }

    /** Reads what has arrived, then does what is due. Returns the latest time for the next turn. */
    long turn() {
        // Taken before the sockets are read: whatever arrived by this time is seen before a timer is judged by it.
        long now = clock.getAsLong();
        if (nextTurn != BfdSession.NEVER && now - nextTurn > PAUSE) {
            excuse(now - nextTurn, now);
        }
        network.drain(this::receive);
        while (!agenda.isEmpty() && agenda.first().due <= now) {
            Entry entry = agenda.first();
            entry.session.advance(now);
            settle(entry, true);
        }
        nextTurn = agenda.isEmpty() ? BfdSession.NEVER : Math.min(agenda.first().due, now + LONGEST_WAIT);
        return nextTurn;
    }

    private void excuse(long pause, long now) {
        for (Entry entry : byPeer.values()) {
            entry.session.excuse(pause, now);
            if (entry.session.hasBeenSilent(now)) {
                entry.blameUsUntil = now + timing.multiplier() * timing.interval();
            }
            settle(entry, false);
        }
    }

    private void receive(BfdNetwork.Arrival arrival) {
        ControlPacket packet = arrival.packet();
        Entry entry = packet.yourDiscriminator() == 0
                ? byPeer.get(arrival.source())
                : byDiscriminator.get(packet.yourDiscriminator());
        if (entry == null || (arrival.multihop() ? !entry.multihop : arrival.ttl() != MAX_TTL)) {
            return;
        }
        // FRR chooses one hop by itself on a shared link. The TTL proves the link, so we follow it there.
        entry.multihop = arrival.multihop();
        long now = clock.getAsLong();
        entry.session.receive(packet, now);
        // A peer that gave up on us while we were paused is alive, and so is the path.
        settle(entry, packet.state() != BfdState.ADMIN_DOWN && now >= entry.blameUsUntil);
    }

    private void settle(Entry entry, boolean downIsFailure) {
        agenda.remove(entry);
        entry.due = entry.session.due();
        agenda.add(entry);
        if (entry.up != entry.session.isUp()) {
            entry.up = !entry.up;
            network.changed(entry.peer, entry.up, !entry.up && downIsFailure);
        }
    }

    private final class Entry {
        final IpAddress peer;
        final int discriminator;
        final BfdNetwork.Sender sender;
        final BfdSession session;
        boolean multihop = BfdEngine.this.multihop;
        boolean up;
        long due;
        long blameUsUntil = Long.MIN_VALUE;

        Entry(IpAddress peer, int discriminator, BfdNetwork.Sender sender) {
            this.peer = peer;
            this.discriminator = discriminator;
            this.sender = sender;
            this.session = new BfdSession(discriminator, timing, random, packet -> sender.send(packet, multihop));
        }
    }
}
