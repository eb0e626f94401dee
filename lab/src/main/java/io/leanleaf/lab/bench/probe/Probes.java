package io.leanleaf.lab.bench.probe;

import io.leanleaf.lab.os.PacketSocket;
import io.leanleaf.lab.traffic.Host;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/** Numbered frames from one host. For each number it keeps when the first frame that got through was sent. */
final class Probes implements AutoCloseable {
    private static final int LENGTH = 60;
    private static final short LOCAL_EXPERIMENTAL = (short) 0x88b5;
    private static final int STAMP = 20;
    private static final long NEVER = Long.MAX_VALUE;

    /** Tells these frames from all others, and is the zero of their times. */
    private final long origin = System.nanoTime();

    private final Host sender;
    private final AtomicLongArray passedAt;
    private final List<PacketSocket> taps = new ArrayList<>();

    Probes(Host sender, int numbers, List<Goal> goals) {
        this.sender = sender;
        long[] never = new long[numbers];
        Arrays.fill(never, NEVER);
        passedAt = new AtomicLongArray(never);
        for (Goal goal : goals) {
            taps.add(new PacketSocket(goal.namespace(), Host.LINK, PacketSocket.Scope.INCOMING_BUT_TCP, frame -> {
                if (goal.counts().test(frame)) {
                    arrived(ByteBuffer.wrap(frame));
                }
            }));
        }
    }

    long now() {
        return System.nanoTime() - origin;
    }

    /** Returns the time of sending. */
    long send(Pair pair, int number) {
        ByteBuffer frame = ByteBuffer.allocate(LENGTH);
        frame.put(pair.destination().toBytes()).put(pair.source().toBytes()).putShort(LOCAL_EXPERIMENTAL);
        long now = now();
        // At the end, where a tunnel's headers do not move it.
        frame.position(LENGTH - STAMP).putLong(origin).putLong(now).putInt(number);
        sender.transmit(frame.array());
        return now;
    }

    boolean passed(int number) {
        return passedAt.get(number) != NEVER;
    }

    long passedAt(int number) {
        return passedAt.get(number);
    }

    /** Takes in the frames that the taps' threads have not read yet. */
    void drain() {
        taps.forEach(PacketSocket::drain);
    }

    private void arrived(ByteBuffer frame) {
        int stamp = frame.limit() - STAMP;
        if (frame.limit() >= LENGTH && frame.getLong(stamp) == origin) {
            passedAt.accumulateAndGet(frame.getInt(stamp + 16), frame.getLong(stamp + 8), Math::min);
        }
    }

    @Override
    public void close() {
        taps.forEach(PacketSocket::close);
    }
}
