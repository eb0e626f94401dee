package io.leanleaf.speaker;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.session.Agreement;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.SessionListener;
import io.leanleaf.speaker.session.SessionState;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A neighbour through its sessions: dialling, collisions (RFC 4271 §6.8), and its routes while it restarts. */
public final class Peer {
    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);

    /** How long a peer that is back may take to send its routes again (RFC 8538 §4.1). */
    private static final Duration STALE_TIME = Duration.ofMinutes(3);

    /** A peer that sends no End-of-RIB is taken to have sent everything after this. */
    private static final Duration SYNC_TIME = Duration.ofSeconds(10);

    private final Speaker speaker;
    private final Source source;
    private final Timers.Timer retryTimer;
    private final Timers.Timer staleTimer;
    private final Timers.Timer syncTimer;
    private final SessionListener events = new Events();

    private Neighbor neighbor;
    private @Nullable Session incoming;
    private @Nullable Session outgoing;
    private @Nullable Exchange exchange;
    private boolean dialling;
    private boolean stopped;
    private boolean synced;
    private long changedAt;
    private @Nullable String lastError;

    Peer(Speaker speaker, IpAddress address, Neighbor neighbor) {
        this.speaker = speaker;
        this.neighbor = neighbor;
        this.source = new Source(address, neighbor.kind());
        this.retryTimer = speaker.timers.timer(this::dial);
        this.staleTimer = speaker.timers.timer(this::giveUpStale);
        this.syncTimer = speaker.timers.timer(this::markSynced);
    }

    void dial() {
        if (stopped || dialling || !neighbor.dialled() || outgoing != null || exchange != null) {
            return;
        }
        dialling = true;
        speaker.network.dial(address(), neighbor.port(), this::dialled, reason -> {
            dialling = false;
            noteError(reason);
            carryOn();
        });
    }

    private @Nullable Session dialled(Transport transport) {
        dialling = false;
        if (stopped || exchange != null) {
            transport.close();
            return null;
        }
        outgoing = open(transport);
        return outgoing;
    }

    Session accept(Transport transport) {
        Session earlier = incoming;
        Session session = open(transport);
        incoming = session;
        if (earlier != null) {
            earlier.end(collision(), "it connected again");
        }
        return session;
    }

    private Session open(Transport transport) {
        SpeakerSettings settings = speaker.settings;
        Open ours = settings.open(speaker.listener.isRestarting());
        Session session = new Session(transport, events, speaker.timers, ours, neighbor.asn(), settings.sendHoldTime());
        session.start();
        return session;
    }

    void reconfigure(@Nullable Neighbor changed) {
        if (changed != null && changed.asn() == neighbor.asn() && changed.kind() == neighbor.kind()) {
            neighbor = changed;
            carryOn();
            return;
        }
        int subcode = changed == null ? Notification.PEER_DECONFIGURED : Notification.CONFIGURATION_CHANGE;
        stop(session -> session.abort(Notification.of(Notification.CEASE, subcode), "the configuration changed"));
        speaker.table().withdrawAll(source);
    }

    void shutdown() {
        stop(session -> {
            if (speaker.settings.restartTime().isZero()) {
                session.end(Notification.shutdown("shutting down"), "shutting down");
            } else {
                session.lost("shutting down");
            }
        });
    }

    private void stop(Consumer<Session> ending) {
        stopped = true;
        sessions().toList().forEach(ending);
        retryTimer.cancel();
        staleTimer.cancel();
        speaker.forget(this);
    }

    void abort(int ceaseSubcode, String why) {
        if (exchange != null) {
            exchange.session().abort(Notification.of(Notification.CEASE, ceaseSubcode), why);
        }
    }

    /** Without a session: dials again later, or is forgotten once nothing of it is left. */
    private void carryOn() {
        if (stopped || exchange != null) {
            return;
        }
        if (neighbor.dialled()) {
            // RFC 4271 §10: jitter keeps a thousand PEs from dialling in step.
            long retry = speaker.settings.connectRetry().toNanos();
            retryTimer.startIfIdle(
                    Duration.ofNanos(retry - ThreadLocalRandom.current().nextLong(retry / 4 + 1)));
        } else if (sessions().findAny().isEmpty() && !staleTimer.isRunning()) {
            speaker.forget(this);
        }
    }

    void endOfRib() {
        if (staleTimer.isRunning()) {
            giveUpStale();
        }
        markSynced();
    }

    /** RFC 7313 §4: what the peer does not send again before its end marker is gone. */
    void beginRefresh() {
        speaker.table().markStale(source);
        staleTimer.start(STALE_TIME);
    }

    void giveUpStale() {
        staleTimer.cancel();
        speaker.table().withdrawStale(source);
        speaker.listener.peerSynced(this);
        carryOn();
    }

    private void markSynced() {
        syncTimer.cancel();
        synced = true;
        speaker.listener.peerSynced(this);
    }

    private void noteError(String reason) {
        lastError = reason;
        if (!stopped && exchange == null && speaker.throttle.allows("no session", address(), reason)) {
            LOG.warn("No session with peer {}: {}", address(), reason);
        }
    }

    private static Notification collision() {
        return Notification.of(Notification.CEASE, Notification.COLLISION);
    }

    private Stream<Session> sessions() {
        return Stream.of(exchange == null ? null : exchange.session(), incoming, outgoing)
                .<Session>flatMap(Stream::ofNullable);
    }

    /** Asks the peer for all its routes again. */
    public void requestRefresh() {
        if (exchange != null && exchange.session().agreement().routeRefresh()) {
            exchange.session().transport().send(RouteRefresh.request(Family.EVPN));
            exchange.session().transport().flush();
        }
    }

    public IpAddress address() {
        return source.address();
    }

    public long asn() {
        return neighbor.asn();
    }

    public Source source() {
        return source;
    }

    public SessionState state() {
        return sessions()
                .map(Session::state)
                .max(Comparator.naturalOrder())
                .orElse(dialling ? SessionState.CONNECT : stopped ? SessionState.IDLE : SessionState.ACTIVE);
    }

    public boolean isEstablished() {
        return exchange != null;
    }

    /** Whether it has no session, and its routes are being kept for its return. */
    public boolean isRestarting() {
        return exchange == null && staleTimer.isRunning();
    }

    /** Whether it has sent its whole table in this session. */
    public boolean isSynced() {
        return synced;
    }

    /** Null without a session. */
    public @Nullable Agreement agreement() {
        return exchange == null ? null : exchange.session().agreement();
    }

    /** Null without a session. */
    public @Nullable Outbox outbox() {
        return exchange == null ? null : exchange.outbox();
    }

    public Duration uptime() {
        return exchange == null ? Duration.ZERO : speaker.timers.since(changedAt);
    }

    public @Nullable String lastError() {
        return lastError;
    }

    private final class Events implements SessionListener {
        @Override
        public void opened(Session session) {
            if (exchange != null && !exchange.session().agreement().peerRestarts()) {
                session.end(collision(), "a session is established");
            } else if (exchange != null) {
                // RFC 4724 §4.2: a second OPEN is how we learn that the peer has restarted.
                exchange.session().lost("it opened a new connection");
            } else if (incoming != null && outgoing != null) {
                int order = speaker.settings
                        .routerId()
                        .compareTo(session.agreement().routerId());
                boolean oursStays = order != 0 ? order > 0 : speaker.settings.asn() > neighbor.asn();
                (oursStays ? incoming : outgoing).end(collision(), "both sides connected");
            }
        }

        @Override
        public void established(Session session) {
            Session other = session == incoming ? outgoing : incoming;
            incoming = null;
            outgoing = null;
            retryTimer.cancel();
            Agreement agreement = session.agreement();
            if (staleTimer.isRunning()) {
                staleTimer.start(STALE_TIME);
                if (!agreement.peerKeptForwarding() || !agreement.routerId().equals(source.routerId())) {
                    staleTimer.cancel();
                    speaker.table().withdrawAll(source);
                }
            }
            source.setRouterId(agreement.routerId());
            exchange = new Exchange(speaker, Peer.this, session);
            if (other != null) {
                other.end(collision(), "a session is established");
            }
            changedAt = speaker.timers.now();
            // A peer with graceful restart must send End-of-RIB, and may have good reason to be slow about it.
            syncTimer.start(agreement.peerRestarts() ? STALE_TIME : SYNC_TIME);
            speaker.network.watch(session.transport().localAddress(), address());

            speaker.listener.peerUp(Peer.this);
        }

        @Override
        public void received(Update update) {
            requireNonNull(exchange).received(update);
        }

        @Override
        public void received(RouteRefresh refresh) {
            requireNonNull(exchange).received(refresh);
        }

        @Override
        public void writable() {
            requireNonNull(exchange).outbox().wake();
        }

        @Override
        public void closed(Session session, String reason, boolean graceful) {
            if (exchange != null && session == exchange.session()) {
                down(exchange, reason, graceful);
            } else {
                incoming = session == incoming ? null : incoming;
                outgoing = session == outgoing ? null : outgoing;
                if (sessions().findAny().isEmpty()) {
                    noteError(reason);
                }
            }
            carryOn();
        }

        private void down(Exchange ended, String reason, boolean graceful) {
            ended.close();
            exchange = null;
            synced = false;
            lastError = reason;
            syncTimer.cancel();
            speaker.network.unwatch(address());
            Agreement agreement = ended.session().agreement();
            if (graceful && agreement.peerRestarts()) {
                if (staleTimer.isRunning() && !agreement.gracefulNotification()) {
                    speaker.table().withdrawStale(source);
                }
                int seconds = requireNonNull(agreement.peerRestart()).restartTime();
                speaker.table().markStale(source);
                staleTimer.start(Duration.ofSeconds(seconds));
                LOG.info("Peer {} is down ({}); its routes are kept for {} s", address(), reason, seconds);
            } else {
                staleTimer.cancel();
                speaker.table().withdrawAll(source);
                LOG.warn("Peer {} is down: {}", address(), reason);
            }
            speaker.listener.peerDown(Peer.this, reason);
        }
    }
}
