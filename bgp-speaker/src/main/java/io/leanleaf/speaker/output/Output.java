package io.leanleaf.speaker.output;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.table.TableObserver;
import io.leanleaf.speaker.time.Throttle;
import io.leanleaf.speaker.time.Timers;
import io.netty.buffer.ByteBufAllocator;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The outboxes of all peers, and what they share. */
public final class Output implements TableObserver {
    static final int MAX_MEMBERSHIPS = 65_536;
    static final int MAX_IMPORT_TARGETS = 4096;
    static final int STEPS_PER_TURN = 16;

    /** A flush ends after this, so that input and timers get their turn. */
    private static final Duration FLUSH_TIME = Duration.ofMillis(20);

    private static final Duration CACHE_IDLE_TIME = Duration.ofSeconds(10);

    final RouteTable table;
    final ExportRules rules;
    final RouteWriter writer;
    final Blocks blocks;
    final Pullers pullers;
    final Journal controlJournal;
    final Journal hostJournal;

    private final Timers timers;
    private final Timers.Timer cacheIdle;
    private final Set<Outbox> outboxes = new LinkedHashSet<>();
    private final LinkedHashSet<Outbox> awake = new LinkedHashSet<>();

    /** Our own pulls, with their sequence numbers. */
    private final Map<Pull, Integer> pulls = new LinkedHashMap<>();

    private int lastOutboxId;
    private int lastSequence;
    private long bytesSentToClosed;

    public Output(RouteTable table, ExportRules rules, Timers timers, ByteBufAllocator allocator) {
        this.table = table;
        this.rules = rules;
        this.timers = timers;
        this.writer = new RouteWriter(table, rules, allocator, new Throttle(timers));
        this.blocks = new Blocks(table, writer);
        this.pullers = new Pullers(table);
        this.controlJournal = new Journal(
                table,
                Interest.bit(AutoDiscoveryRoute.TYPE)
                        | Interest.bit(MulticastRoute.TYPE)
                        | Interest.bit(SegmentRoute.TYPE));
        this.hostJournal = new Journal(table, Interest.bit(MacIpRoute.TYPE) | Interest.bit(PrefixRoute.TYPE));
        this.cacheIdle = timers.timer(() -> {
            blocks.clear();
            writer.forgetAttributes();
        });
        table.observe(pullers);
        table.observe(this);
    }

    /** End-of-RIB waits until {@code isComplete}; whoever makes that true wakes the outbox. */
    public Outbox open(Source peer, Session session, BooleanSupplier isComplete) {
        // The peer may be back with another router id, which its paths carry as their originator.
        writer.forgetAttributes();
        Outbox outbox = new Outbox(this, ++lastOutboxId, peer, session, isComplete);
        outboxes.add(outbox);
        if (session.agreement().servesPulls()) {
            pullers.add(outbox);
        }
        pulls.forEach((pull, sequence) -> outbox.request(pull, CpOrfEntry.Action.ADD, sequence));
        wake(outbox);
        return outbox;
    }

    public void close(Outbox outbox) {
        outbox.close();
        outboxes.remove(outbox);
        awake.remove(outbox);
        bytesSentToClosed += outbox.bytesSent();
    }

    /** Starts or ends a pull of ours, with every peer that serves pulls, now and later. */
    public void setPull(Pull pull, boolean wanted) {
        if (wanted == pulls.containsKey(pull)) {
            return;
        }
        int sequence = wanted ? pulls.computeIfAbsent(pull, _ -> ++lastSequence) : requireNonNull(pulls.remove(pull));
        for (Outbox outbox : outboxes) {
            outbox.request(pull, wanted ? CpOrfEntry.Action.ADD : CpOrfEntry.Action.REMOVE, sequence);
        }
    }

    public int ownPulls() {
        return pulls.size();
    }

    @Override
    public void changed(int row) {
        if (rules.exportsFrom(table.source(row))) {
            journalOf(row).append(row);
        }
    }

    @Override
    public void left(int row) {
        journalOf(row).outdate(row);
    }

    private Journal journalOf(int row) {
        return RouteTable.isControl(table.shape(row).template().type()) ? controlJournal : hostJournal;
    }

    void wake(Outbox outbox) {
        if (outboxes.contains(outbox)) {
            awake.add(outbox);
        }
    }

    /** Sends what is due. Returns whether more could go at once. */
    public boolean flush() {
        wakeReaders(hostJournal, awake::add);
        wakeReaders(controlJournal, awake::addFirst);
        long start = timers.now();
        for (int turns = awake.size(); turns > 0 && !awake.isEmpty() && !timers.elapsed(start, FLUSH_TIME); turns--) {
            Outbox outbox = awake.removeFirst();
            if (outbox.drain()) {
                wake(outbox);
            }
        }
        tidy(controlJournal);
        tidy(hostJournal);
        return !awake.isEmpty();
    }

    private void wakeReaders(Journal journal, Consumer<Outbox> wake) {
        if (journal.takeGrowth()) {
            journal.readers().forEach(reader -> wake.accept(reader.outbox()));
            cacheIdle.start(CACHE_IDLE_TIME);
        }
    }

    private void tidy(Journal journal) {
        journal.reclaim();
        if (journal.compact()) {
            blocks.clear();
        }
    }

    /** The peer that keeps the most withdrawn routes from being forgotten, if any does. */
    public Optional<Source> slowestReader() {
        return Stream.of(controlJournal, hostJournal)
                .flatMap(journal -> journal.readers().stream())
                .filter(reader -> reader.lag() > 0)
                .max(Comparator.comparingInt(JournalReader::lag))
                .map(reader -> reader.outbox().peer());
    }

    public long bytesSent() {
        return bytesSentToClosed
                + outboxes.stream().mapToLong(Outbox::bytesSent).sum();
    }

    /** How many stretches of journal were ever encoded, however many peers got them. */
    public long blocksEncoded() {
        return blocks.encoded();
    }

    public void shutdown() {
        cacheIdle.cancel();
        blocks.clear();
    }
}
