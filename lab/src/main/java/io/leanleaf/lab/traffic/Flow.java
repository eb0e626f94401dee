package io.leanleaf.lab.traffic;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.os.Wait;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Numbered frames from one host, and where they arrived. Several receivers count as one: a host that moves, say. */
public final class Flow implements AutoCloseable {
    private static final Duration LONGEST_STREAM = Duration.ofMinutes(10);

    private final int id;
    private final Host sender;
    private final MacAddress source;
    private final Ledger ledger;
    private final LongArrayList sendTimes = new LongArrayList();
    private final Map<Host, IntArrayList> arrivals = new LinkedHashMap<>();
    private volatile boolean stopped;
    private volatile CompletableFuture<Void> streaming = CompletableFuture.allOf();

    Flow(int id, Host sender, MacAddress source, Ledger ledger) {
        this.id = id;
        this.sender = sender;
        this.source = source;
        this.ledger = ledger;
    }

    /** Sends the next frame. */
    public Flow sendTo(MacAddress destination) {
        sender.transmit(Frames.numbered(source, destination, id, nextSequence()));
        return this;
    }

    public Flow sendTo(MacAddress destination, int count) {
        return sendToEach(Collections.nCopies(count, destination));
    }

    public Flow sendToEach(List<MacAddress> destinations) {
        destinations.forEach(this::sendTo);
        return this;
    }

    /** Sends to the destinations in turn, one frame each interval, until closed. The first frame has left on return. */
    public Flow streamTo(List<MacAddress> destinations, Duration interval) {
        sendTo(destinations.getFirst());
        long end = System.nanoTime() + LONGEST_STREAM.toNanos();
        Runnable stream = () -> {
            for (int i = 1; !stopped && System.nanoTime() < end; i++) {
                LockSupport.parkNanos(interval.toNanos());
                sendTo(destinations.get(i % destinations.size()));
            }
        };
        streaming = CompletableFuture.runAsync(
                stream, task -> Thread.ofPlatform().daemon().name("flow-" + id).start(task));
        return this;
    }

    public synchronized int sent() {
        return sendTimes.size();
    }

    /** Frames that arrived, each counted once. */
    public int receivedBy(Host... receivers) {
        return (int) sequencesAt(receivers).distinct().count();
    }

    /** Frames that did not arrive. Ask once the flow is closed. */
    public int lostTo(Host... receivers) {
        int received = receivedBy(receivers);
        return sent() - received;
    }

    public int duplicatesAt(Host... receivers) {
        int[] sequences = sequencesAt(receivers).toArray();
        return sequences.length - (int) IntStream.of(sequences).distinct().count();
    }

    /** Every host that got a frame, with how many. */
    public Map<Host, Integer> copies() {
        ledger.drain();
        Map<Host, Integer> copies = new LinkedHashMap<>();
        synchronized (this) {
            arrivals.forEach((host, sequences) -> copies.put(host, sequences.size()));
        }
        return copies;
    }

    /** The longest run of lost frames, from the sending of its first to that of the next frame that arrived. */
    public Duration longestGap(Host... receivers) {
        int[] sequences = sequencesAt(receivers).distinct().sorted().toArray();
        long longest = 0;
        int expected = 0;
        synchronized (this) {
            for (int sequence : sequences) {
                longest = Math.max(longest, sendTimes.getLong(sequence) - sendTimes.getLong(expected));
                expected = sequence + 1;
            }
            if (expected < sendTimes.size()) {
                longest = Math.max(longest, sendTimes.getLong(sendTimes.size() - 1) - sendTimes.getLong(expected));
            }
        }
        return Duration.ofNanos(longest);
    }

    /** Waits until a stream has delivered {@code count} more frames. */
    public void awaitMore(int count, Host... receivers) {
        int goal = receivedBy(receivers) + count;
        Wait.until(
                count + " more frames of " + this + " at " + List.of(receivers), () -> receivedBy(receivers) >= goal);
    }

    boolean owns(Frame frame) {
        return frame.isNumbered() && frame.flow() == id;
    }

    synchronized void arrived(Host host, int sequence) {
        arrivals.computeIfAbsent(host, _ -> new IntArrayList()).add(sequence);
    }

    private synchronized int nextSequence() {
        sendTimes.add(System.nanoTime());
        return sendTimes.size() - 1;
    }

    private IntStream sequencesAt(Host... receivers) {
        ledger.drain();
        IntArrayList all = new IntArrayList();
        synchronized (this) {
            for (Host host : receivers) {
                all.addAll(arrivals.getOrDefault(host, new IntArrayList()));
            }
        }
        return all.intStream();
    }

    /** Stops a stream. The counts stay. */
    public Flow stop() {
        stopped = true;
        streaming.join();
        return this;
    }

    @Override
    public void close() {
        stop();
    }

    @Override
    public String toString() {
        return "flow " + id + " from " + source + " on " + sender;
    }
}
