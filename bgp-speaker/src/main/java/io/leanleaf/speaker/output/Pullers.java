package io.leanleaf.speaker.output;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.speaker.table.LongIntMultimap;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.table.TableObserver;
import io.leanleaf.speaker.table.TargetIndex;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Finds the pulling peers that a change matters to: those that subscribe to the MAC, and those that it concerns because
 * they themselves advertise the same MAC, IP or segment.
 */
final class Pullers implements TableObserver {
    private final RouteTable table;
    private final Map<Source, Outbox> bySource = new HashMap<>();
    private final Int2ObjectMap<Outbox> byId = new Int2ObjectOpenHashMap<>();
    private final Map<RouteTarget, LongIntMultimap> subscribers = new HashMap<>();
    private final Set<Outbox> withRanges = new LinkedHashSet<>();

    Pullers(RouteTable table) {
        this.table = table;
    }

    void add(Outbox outbox) {
        bySource.put(outbox.peer(), outbox);
        byId.put(outbox.id(), outbox);
        // Routes kept from before a restart come back unchanged, and so would raise no event.
        reviewAll(outbox);
    }

    /** Reviews every path that the peer subscribes to or is concerned by. */
    void reviewAll(Outbox outbox) {
        table.forEachRow(outbox.peer(), row -> forEachRival(row, outbox.picks()::review));
        outbox.subscriptions().all().stream().filter(pull -> pull.bits() != 0).forEach(pull -> review(outbox, pull));
    }

    void remove(Outbox outbox) {
        bySource.remove(outbox.peer());
        byId.remove(outbox.id());
        withRanges.remove(outbox);
    }

    /** Follows a change of the peer's subscriptions to one MAC or a range. */
    void subscribed(Outbox outbox, Pull pull, boolean present) {
        if (Subscriptions.isRange(pull)) {
            var _ = outbox.subscriptions().hasRanges() ? withRanges.add(outbox) : withRanges.remove(outbox);
        } else {
            LongIntMultimap ofTarget = subscribers.computeIfAbsent(pull.target(), _ -> new LongIntMultimap());
            if (present) {
                ofTarget.put(pull.mac().bits(), outbox.id());
            } else {
                ofTarget.remove(pull.mac().bits(), outbox.id());
            }
            if (ofTarget.isEmpty()) {
                subscribers.remove(pull.target());
            }
        }
    }

    void review(Outbox outbox, Pull pull) {
        TargetIndex index = table.index(pull.target());
        if (index != null && Subscriptions.isRange(pull)) {
            index.macs().filter(pull::matches).forEach(mac -> index.forEachOfMac(mac, outbox.picks()::review));
        } else if (index != null) {
            index.forEachOfMac(pull.mac().bits(), outbox.picks()::review);
        }
    }

    /** Whether the peer subscribes to the path or is concerned by it. */
    boolean wants(Outbox outbox, int row) {
        Subscriptions subscriptions = outbox.subscriptions();
        if (table.isHost(row)) {
            for (RouteTarget target : table.announcement(row).targets()) {
                if (subscriptions.hasMac(target, table.mac(row))
                        || subscriptions.hasRangeWith(target, table.mac(row))) {
                    return true;
                }
            }
        }
        boolean[] concerned = {false};
        forEachConcerned(row, source -> concerned[0] |= source == outbox.peer());
        return concerned[0];
    }

    @Override
    public void entered(int row) {
        spread(row, true);
    }

    @Override
    public void left(int row) {
        spread(row, false);
    }

    private void spread(int row, boolean entered) {
        if (bySource.isEmpty()) {
            return;
        }
        if (table.isHost(row)) {
            tellSubscribers(row);
        }
        forEachConcerned(row, source -> {
            Outbox concerned = bySource.get(source);
            if (concerned != null) {
                concerned.picks().changed(row);
            }
        });
        Outbox advertiser = bySource.get(table.source(row));
        if (advertiser != null) {
            Picks picks = advertiser.picks();
            forEachRival(row, entered && table.isHost(row) ? picks::reviewIncumbent : picks::review);
        }
    }

    private void tellSubscribers(int row) {
        long mac = table.mac(row);
        for (RouteTarget target : table.announcement(row).targets()) {
            LongIntMultimap ofTarget = subscribers.get(target);
            if (ofTarget != null) {
                ofTarget.forEach(mac, id -> byId.get(id).picks().changed(row));
            }
            for (Outbox outbox : withRanges) {
                if (outbox.subscriptions().hasRangeWith(target, mac)) {
                    outbox.picks().changed(row);
                }
            }
        }
    }

    /** The other sources that advertise the path's MAC, IP or segment. */
    private void forEachConcerned(int row, Consumer<Source> action) {
        Source own = table.source(row);
        forEachOfSameHost(row, other -> action.accept(table.source(other)));
        Esi esi = table.shape(row).esi();
        if (esi.isReserved()) {
            return;
        }
        for (TargetIndex index : table.announcement(row).indexes()) {
            for (Shape shape : index.shapesOf(esi)) {
                if (shape.template() instanceof SegmentRoute
                        && shape.hasLiveRows()
                        && shape.announcement().source() != own) {
                    action.accept(shape.announcement().source());
                }
            }
        }
    }

    /** The other sources' paths that concern the source of this one because of it. */
    private void forEachRival(int row, IntConsumer action) {
        forEachOfSameHost(row, action);
        if (table.shape(row).template() instanceof SegmentRoute segment) {
            for (TargetIndex index : table.announcement(row).indexes()) {
                for (Shape shape : index.shapesOf(segment.esi())) {
                    if (shape.announcement().source() != table.source(row)) {
                        table.forEachRow(shape, action);
                    }
                }
            }
        }
    }

    private void forEachOfSameHost(int row, IntConsumer action) {
        if (!table.isHost(row)) {
            return;
        }
        Source own = table.source(row);
        IpAddress ip = table.ip(row);
        IntConsumer ofOthers = other -> {
            if (table.source(other) != own) {
                action.accept(other);
            }
        };
        for (TargetIndex index : table.announcement(row).indexes()) {
            index.forEachOfMac(table.mac(row), ofOthers);
            if (ip != null) {
                index.forEachOfIp(ip, ofOthers);
            }
        }
    }
}
