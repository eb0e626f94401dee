package io.leanleaf.speaker;

import io.leanleaf.codec.attribute.AsPath;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.evpn.UnknownRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.SessionState;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a peer says during one established session: routes go to the table, and wishes to its outbox. */
final class Exchange {
    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);

    /** RFC 4684 §6 bounds the wait for a peer's memberships. */
    private static final Duration MEMBERSHIP_WAIT = Duration.ofSeconds(10);

    private static final int LAST_TUNNEL_TYPE = 7;

    private final Speaker speaker;
    private final Peer peer;
    private final Session session;
    private final RouteTable table;
    private final Outbox outbox;
    private final Timers.Timer membershipWait;
    private final List<CpOrfEntry> deferred = new ArrayList<>();

    Exchange(Speaker speaker, Peer peer, Session session) {
        this.speaker = speaker;
        this.peer = peer;
        this.session = session;
        this.table = speaker.table();
        this.outbox = speaker.output.open(peer.source(), session, this::isComplete);
        this.membershipWait = speaker.timers.timer(outbox::wake);
        if (session.agreement().rtConstrain()) {
            membershipWait.start(MEMBERSHIP_WAIT);
            askForEverything();
            session.transport().send(Update.endOfRib(Family.RT_CONSTRAIN));
        }
    }

    Session session() {
        return session;
    }

    Outbox outbox() {
        return outbox;
    }

    private boolean isComplete() {
        return !membershipWait.isRunning() && speaker.listener.isCompleteFor(peer);
    }

    /** The default membership (RFC 4684 §4): a reflector holds the full table. */
    private void askForEverything() {
        var attributes = PathAttributes.builder().nextHop(session.transport().localAddress());
        if (peer.source().kind() == Source.Kind.EXTERNAL) {
            attributes.asPath(AsPath.EMPTY.prepend(speaker.settings.asn()));
        } else {
            attributes.localPref(Advertisements.LOCAL_PREF);
        }
        session.transport().send(Update.announce(attributes.build(), List.of(new Nlri.Membership(0, 0, 0))));
    }

    void received(Update update) {
        if (!update.problems().isEmpty()) {
            speaker.listener.malformedUpdate();
            if (speaker.throttle.allows("malformed", peer.address())) {
                LOG.warn("Peer {} sent a malformed UPDATE: {}", peer.address(), String.join("; ", update.problems()));
            }
        }
        take(update.withdrawn(), null);
        if (!update.announced().isEmpty()) {
            take(
                    update.announced(),
                    isLoop(update.attributes()) || hasForeignTunnel(update.attributes()) ? null : update.attributes());
        }
        if (update.endOfRib() != null) {
            endOfRib(update.endOfRib());
        }
    }

    private void endOfRib(Family family) {
        if (family.equals(Family.EVPN)) {
            peer.endOfRib();
        } else if (family.equals(Family.RT_CONSTRAIN)) {
            membershipWait.cancel();
            outbox.wake();
        }
    }

    /** Null attributes withdraw. Other families and unknown route types are dropped (RFC 7606 §5.4). */
    private void take(List<Nlri> routes, @Nullable PathAttributes attributes) {
        PathAttributes kept = attributes != null && speaker.listener.keeps(attributes) ? attributes : null;
        for (int i = 0; i < routes.size() && session.state() == SessionState.ESTABLISHED; i++) {
            Nlri nlri = routes.get(i);
            if (nlri instanceof Nlri.Evpn evpn && !(evpn.route() instanceof UnknownRoute)) {
                if (kept == null) {
                    table.withdraw(peer.source(), evpn.route(), evpn.pathId());
                } else {
                    announce(evpn, kept);
                }
            } else if (nlri instanceof Nlri.Membership membership
                    && session.agreement().rtConstrain()
                    && !outbox.setMembership(membership, attributes != null)) {
                tooManyRoutes("it sent too many route target memberships");
            }
        }
    }

    private void announce(Nlri.Evpn evpn, PathAttributes attributes) {
        if (!table.announce(peer.source(), evpn.route(), evpn.pathId(), attributes)) {
            tooManyRoutes("it sent over " + RouteTable.MAX_PATHS_PER_ROUTE_AND_SOURCE + " paths of one route");
        } else if (peer.source().paths() > speaker.limits.routesPerPeer()) {
            tooManyRoutes("leanleaf.limits.routes-per-peer is " + speaker.limits.routesPerPeer());
        }
    }

    private void tooManyRoutes(String why) {
        speaker.limitHit(PeerLimits.Kind.ROUTES_PER_PEER, peer.address(), "is dropped: " + why);
        peer.abort(Notification.MAX_PREFIXES, why);
    }

    /** FRR answers a tunnel type that RFC 6514 does not define by ending its session, so one peer's route would cost others theirs. */
    private boolean hasForeignTunnel(PathAttributes attributes) {
        Pmsi pmsi = attributes.pmsi();
        if (pmsi == null || pmsi.tunnelType() <= LAST_TUNNEL_TYPE) {
            return false;
        }
        if (speaker.throttle.allows("tunnel", peer.address())) {
            LOG.warn("Routes of peer {} with PMSI tunnel type {} are ignored", peer.address(), pmsi.tunnelType());
        }
        return true;
    }

    private boolean isLoop(PathAttributes attributes) {
        SpeakerSettings settings = speaker.settings;
        return settings.routerId().equals(attributes.originatorId())
                || attributes.asPath().contains(settings.asn())
                || (settings.reflects() && attributes.clusterList().contains(settings.clusterId()));
    }

    void received(RouteRefresh refresh) {
        if (refresh.family().equals(Family.RT_CONSTRAIN)
                && session.agreement().rtConstrain()
                && refresh.subtype() == RouteRefresh.REQUEST) {
            askForEverything();
            session.transport().flush();
        }
        if (!refresh.family().equals(Family.EVPN)) {
            return;
        }
        if (refresh.problem() != null) {
            if (speaker.throttle.allows("bad refresh", peer.address())) {
                LOG.warn("Ignored a ROUTE-REFRESH of peer {}: {}", peer.address(), refresh.problem());
            }
            return;
        }
        switch (refresh.subtype()) {
            case RouteRefresh.REQUEST -> request(refresh);
            case RouteRefresh.BEGIN -> peer.beginRefresh();
            case RouteRefresh.END -> {
                // RFC 7313 §4: before End-of-RIB, stale routes are a restart's, and not this marker's to purge.
                if (peer.isSynced()) {
                    peer.giveUpStale();
                }
            }
            default -> {}
        }
    }

    private void request(RouteRefresh refresh) {
        List<CpOrfEntry> entries = session.agreement().servesPulls() ? refresh.cpOrfEntries() : List.of();
        if (refresh.defer() && !refresh.orfs().isEmpty()) {
            if (deferred.size() + entries.size() > speaker.limits.pullsPerPeer()) {
                applyDeferred();
            }
            deferred.addAll(entries);
            return;
        }
        applyDeferred();
        entries.forEach(this::apply);
        if (entries.isEmpty()) {
            outbox.refresh();
        } else {
            outbox.start();
        }
    }

    private void applyDeferred() {
        deferred.forEach(this::apply);
        deferred.clear();
    }

    private void apply(CpOrfEntry entry) {
        int limit = speaker.limits.pullsPerPeer();
        if (!outbox.apply(entry, limit, pull -> speaker.listener.pullChanged(peer, pull))) {
            speaker.limitHit(
                    PeerLimits.Kind.PULLS_PER_PEER,
                    peer.address(),
                    "has further pulls ignored: leanleaf.limits.pulls-per-peer is " + limit);
        }
    }

    void close() {
        membershipWait.cancel();
        speaker.output.close(outbox);
    }
}
