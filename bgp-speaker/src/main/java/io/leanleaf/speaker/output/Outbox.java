package io.leanleaf.speaker.output;

import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.session.Agreement;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import io.leanleaf.speaker.table.Source;
import io.netty.buffer.ByteBuf;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that is due to one peer during one session, and the order in which it goes. */
public final class Outbox {
    private static final int BYTES_PER_TURN = 1 << 20;

    private final Output output;
    private final int id;
    private final Source peer;
    private final Transport transport;
    private final Agreement agreement;
    private final BooleanSupplier isComplete;
    private final JournalReader control;
    private final JournalReader hosts;
    private final Picks picks;
    private final Offers offers = new Offers();
    private final Subscriptions subscriptions = new Subscriptions();
    private final @Nullable PullRequests requests;
    private final Set<Nlri.Membership> memberships = new HashSet<>();

    private Dialect dialect;
    private Interest interest = Interest.NOTHING;
    private boolean interestOutdated = true;
    private boolean refreshAsked;
    private boolean refreshing;
    private boolean markedRefresh;
    private boolean endOfRibDue = true;

    /** RFC 5291 §6: a peer that pulls gets nothing before its first request. */
    private boolean started;

    private long bytesSent;

    Outbox(Output output, int id, Source peer, Session session, BooleanSupplier isComplete) {
        this.output = output;
        this.id = id;
        this.peer = peer;
        this.transport = session.transport();
        this.agreement = session.agreement();
        this.isComplete = isComplete;
        this.control = new JournalReader(output.controlJournal, this);
        this.hosts = new JournalReader(output.hostJournal, this);
        this.picks = new Picks(output.table, output.writer, this);
        this.requests = agreement.sendsPulls() ? new PullRequests() : null;
        this.dialect = new Dialect(agreement.outbound(), agreement.servesPulls(), Map.of());
        this.started = !agreement.servesPulls();
    }

    /** Sends this peer a route of its own, until {@link #retract} or the end of the session. */
    public void offer(EvpnRoute route, PathAttributes attributes) {
        offers.put(route, attributes);
        wake();
    }

    public void retract(EvpnRoute route) {
        offers.remove(route);
        wake();
    }

    public boolean subscribesTo(Pull pull) {
        return subscriptions.contains(pull);
    }

    public boolean isPuller() {
        return agreement.servesPulls();
    }

    public int pulls() {
        return subscriptions.size();
    }

    public long bytesSent() {
        return bytesSent;
    }

    /** Acts on one CP-ORF entry, and tells {@code changed} of each pull that came or went. False if there is no room. */
    public boolean apply(CpOrfEntry entry, int limit, Consumer<Pull> changed) {
        if (entry.action() == CpOrfEntry.Action.REMOVE_ALL) {
            subscriptions.all().forEach(pull -> subscribe(pull, false, changed));
            return true;
        }
        Pull pull = Pull.of(entry);
        boolean add = entry.action() == CpOrfEntry.Action.ADD;
        if (pull == null || add == subscriptions.contains(pull)) {
            return true;
        }
        if (add && !(subscriptions.hasRoomFor(pull, limit) && noteImportTarget(entry))) {
            return false;
        }
        subscribe(pull, add, changed);
        return true;
    }

    private boolean noteImportTarget(CpOrfEntry entry) {
        RouteTarget known = dialect.importTargets().getOrDefault(entry.vpnTarget(), entry.vpnTarget());
        if (entry.importTarget().equals(entry.vpnTarget())
                || entry.importTarget().equals(known)) {
            return true;
        }
        if (dialect.importTargets().size() >= Output.MAX_IMPORT_TARGETS) {
            return false;
        }
        Map<RouteTarget, RouteTarget> importTargets = new HashMap<>(dialect.importTargets());
        importTargets.put(entry.vpnTarget(), entry.importTarget());
        dialect = new Dialect(dialect.options(), true, importTargets);
        return true;
    }

    private void subscribe(Pull pull, boolean present, Consumer<Pull> changed) {
        subscriptions.set(pull, present);
        if (pull.bits() == 0) {
            interestOutdated = true;
        } else {
            output.pullers.subscribed(this, pull, present);
            output.pullers.review(this, pull);
        }
        changed.accept(pull);
    }

    /** The peer's pulls are in: what they ask for may go. */
    public void start() {
        started = true;
        wake();
    }

    /** Answers a plain route refresh. */
    public void refresh() {
        refreshAsked = started;
        start();
    }

    /** Adds or removes an RT-constrain membership. False if there is no room. */
    public boolean setMembership(Nlri.Membership membership, boolean present) {
        if (present && memberships.size() >= Output.MAX_MEMBERSHIPS) {
            return memberships.contains(membership);
        }
        interestOutdated |= present ? memberships.add(membership) : memberships.remove(membership);
        wake();
        return true;
    }

    /** Has the outbox looked at in the next flush. */
    public void wake() {
        output.wake(this);
    }

    /** Writes while the socket takes more, for one turn. Returns whether it could go on at once. */
    boolean drain() {
        if (!started || !transport.isWritable()) {
            return false;
        }
        prepare();
        long turnEnd = bytesSent + BYTES_PER_TURN;
        boolean more = true;
        for (int steps = 0;
                more && transport.isWritable() && bytesSent < turnEnd && steps < Output.STEPS_PER_TURN;
                steps++) {
            more = step();
        }
        transport.flush();
        return more && transport.isWritable();
    }

    private void prepare() {
        boolean resend = refreshAsked && !refreshing;
        if (resend) {
            refreshAsked = false;
            refreshing = true;
            sendRefreshMarker(RouteRefresh.BEGIN);
            offers.resendAll();
            picks.resendAll();
        }
        if (interestOutdated || resend) {
            interestOutdated = false;
            Interest before = interest;
            interest = new Interest(
                    agreement.servesPulls() ? subscriptions.wholeTypes() : null,
                    agreement.rtConstrain() ? Memberships.of(memberships) : null);
            control.replay(interest, resend);
            hosts.replay(interest, resend);
            if (agreement.servesPulls() && !Objects.equals(before.members(), interest.members())) {
                output.pullers.reviewAll(this);
            }
        }
    }

    /** Sends the most urgent thing that is due. False if there is none. */
    private boolean step() {
        if (control.isBehind()) {
            control.read(output.blocks);
        } else if (requests != null && requests.isBehind()) {
            transport.send(requests.next());
        } else if (offers.isBehind()) {
            ByteBuf bytes = output.writer.buffer(256);
            offers.writeBatch(new UpdatePacker(bytes, dialect.options()));
            send(bytes, 0, bytes.writerIndex());
            bytes.release();
        } else if (picks.isBehind()) {
            picks.writeBatch();
        } else if (hosts.isBehind()) {
            hosts.read(output.blocks);
        } else {
            caughtUp();
            return false;
        }
        return true;
    }

    private void caughtUp() {
        control.finishReplay();
        hosts.finishReplay();
        if (endOfRibDue && isComplete.getAsBoolean()) {
            endOfRibDue = false;
            transport.send(Update.endOfRib(Family.EVPN));
        }
        if (refreshing) {
            refreshing = false;
            sendRefreshMarker(RouteRefresh.END);
        }
        if (refreshAsked) {
            wake();
        }
    }

    /** RFC 7313 §4: no markers before End-of-RIB, or they would purge what a restart left stale. */
    private void sendRefreshMarker(int subtype) {
        if (subtype == RouteRefresh.BEGIN) {
            markedRefresh = agreement.enhancedRefresh() && !endOfRibDue;
        }
        if (markedRefresh) {
            transport.send(RouteRefresh.marker(Family.EVPN, subtype));
        }
    }

    void send(ByteBuf bytes, int from, int to) {
        if (to > from) {
            bytesSent += to - from;
            transport.send(bytes.retainedSlice(from, to - from));
        }
    }

    boolean allows(Announcement path) {
        return output.rules.allows(path, peer);
    }

    boolean getsFromJournal(int row) {
        if (output.table.isHost(row) && !hosts.isReading()) {
            return false;
        }
        Shape shape = output.table.shape(row);
        return isExported(row)
                && interest.covers(shape.announcement(), shape.template().type());
    }

    /** A pull gives a route's best path, even with add-path. */
    boolean isPicked(int row) {
        return agreement.servesPulls()
                && output.table.isBest(row)
                && isExported(row)
                && !getsFromJournal(row)
                && interest.isMember(output.table.announcement(row))
                && output.pullers.wants(this, row);
    }

    private boolean isExported(int row) {
        RouteTable table = output.table;
        return (dialect.options().addPath() ? table.isUsable(row) : table.isBest(row))
                && allows(table.announcement(row));
    }

    void request(Pull pull, CpOrfEntry.Action action, int sequence) {
        if (requests != null) {
            requests.change(pull, action, sequence);
            wake();
        }
    }

    void close() {
        control.close();
        hosts.close();
        for (Pull pull : subscriptions.all()) {
            if (pull.bits() != 0) {
                output.pullers.subscribed(this, pull, false);
            }
        }
        output.pullers.remove(this);
        picks.close();
    }

    int id() {
        return id;
    }

    public Source peer() {
        return peer;
    }

    Dialect dialect() {
        return dialect;
    }

    Picks picks() {
        return picks;
    }

    Subscriptions subscriptions() {
        return subscriptions;
    }
}
