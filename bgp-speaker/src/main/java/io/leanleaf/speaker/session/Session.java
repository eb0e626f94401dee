package io.leanleaf.speaker.session;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The state machine of one connection. Messages and timers go in; messages and calls to the listener come out. */
public final class Session {
    /** The "large value" of RFC 4271 §8.2.2, shortened because a silent connection takes a client's place. */
    private static final Duration OPEN_WAIT = Duration.ofSeconds(60);

    private final Transport transport;
    private final SessionListener listener;
    private final Timers timers;
    private final Open ours;
    private final long peerAs;
    private final Duration sendHoldTime;
    private final Timers.Timer holdTimer;
    private final Timers.Timer keepaliveTimer;
    private final Timers.Timer sendHoldTimer;

    private SessionState state = SessionState.OPEN_SENT;
    private @Nullable Agreement agreement;
    private long lastHeard;
    private long lastProgress;
    private long lastProgressAt;

    public Session(
            Transport transport,
            SessionListener listener,
            Timers timers,
            Open ours,
            long peerAs,
            Duration sendHoldTime) {
        this.transport = transport;
        this.listener = listener;
        this.timers = timers;
        this.ours = ours;
        this.peerAs = peerAs;
        this.sendHoldTime = sendHoldTime;
        this.holdTimer = timers.timer(this::checkHold);
        this.keepaliveTimer = timers.timer(this::keepAlive);
        this.sendHoldTimer = timers.timer(this::checkSendHold);
    }

    public void start() {
        lastHeard = timers.now();
        holdTimer.start(OPEN_WAIT);
        transport.send(ours);
        transport.flush();
    }

    public SessionState state() {
        return state;
    }

    public Transport transport() {
        return transport;
    }

    /** Known from OpenConfirm on. */
    public Agreement agreement() {
        return requireNonNull(agreement);
    }

    public void received(BgpMessage message) {
        if (state == SessionState.IDLE) {
            return;
        }
        lastHeard = timers.now();
        if (message instanceof Update update && state == SessionState.ESTABLISHED) {
            listener.received(update);
            return;
        }
        switch (message) {
            case Notification notification -> close("received " + notification.describe(), isGraceful(notification));
            case Open open when state == SessionState.OPEN_SENT -> opened(open);
            case Keepalive _ when state == SessionState.OPEN_CONFIRM -> establish();
            case Keepalive _ when state == SessionState.ESTABLISHED -> {}
            case RouteRefresh refresh when state == SessionState.ESTABLISHED -> listener.received(refresh);
            default -> end(Notification.of(Notification.FSM_ERROR, unexpectedMessageSubcode()), "unexpected message");
        }
    }

    public void writable() {
        if (state == SessionState.ESTABLISHED) {
            listener.writable();
        }
    }

    /** The connection is gone, or is being dropped without a notification as in a restart. */
    public void lost(String reason) {
        close(reason, true);
    }

    /** Ends the session with a notification. Where RFC 8538 is agreed, both sides keep their routes for a while. */
    public void end(Notification notification, String why) {
        if (state != SessionState.IDLE) {
            transport.send(notification);
            close("sent " + notification.describe() + ": " + why, isGraceful(notification));
        }
    }

    /** Ends the session so that neither side keeps the other's routes. */
    public void abort(Notification notification, String why) {
        end(isGraceful(notification) ? notification.asHardReset() : notification, why);
    }

    private void opened(Open theirs) {
        Agreement agreed = Agreement.between(ours, theirs);
        if (theirs.asn() != peerAs) {
            refuse(Notification.BAD_PEER_AS, "its AS is " + theirs.asn() + ", not " + peerAs);
        } else if (peerAs == ours.asn() && theirs.routerId().equals(ours.routerId())) {
            refuse(Notification.BAD_IDENTIFIER, "it has our router id");
        } else if (!agreed.evpn()) {
            byte[] evpn = {1, 4, 0, (byte) Family.EVPN.afi(), 0, (byte) Family.EVPN.safi()};
            end(
                    new Notification(Notification.OPEN_ERROR, Notification.UNSUPPORTED_CAPABILITY, Octets.of(evpn)),
                    "it does not speak EVPN");
        } else {
            agreement = agreed;
            listener.opened(this);
            if (state == SessionState.OPEN_SENT) {
                confirm(agreed);
            }
        }
    }

    private void refuse(int subcode, String why) {
        end(Notification.of(Notification.OPEN_ERROR, subcode), why);
    }

    private void confirm(Agreement agreed) {
        state = SessionState.OPEN_CONFIRM;
        transport.setOptions(agreed.inbound(), agreed.outbound());
        keepAlive();
        if (!agreed.holdTime().isZero()) {
            holdTimer.start(agreed.holdTime());
        }
    }

    private void establish() {
        state = SessionState.ESTABLISHED;
        if (agreement().holdTime().isZero()) {
            holdTimer.cancel();
        }
        lastProgressAt = timers.now();
        checkSendHold();
        listener.established(this);
    }

    private void keepAlive() {
        if (transport.isWritable()) {
            transport.send(Keepalive.INSTANCE);
            transport.flush();
        }
        if (!agreement().holdTime().isZero()) {
            keepaliveTimer.start(agreement().holdTime().dividedBy(3));
        }
    }

    private void checkHold() {
        Duration allowed = agreement == null || agreement.holdTime().isZero() ? OPEN_WAIT : agreement.holdTime();
        if (timers.elapsed(lastHeard, allowed)) {
            abort(Notification.of(Notification.HOLD_TIMER_EXPIRED, 0), "silent for " + allowed.toSeconds() + " s");
        } else {
            holdTimer.start(allowed.minus(timers.since(lastHeard)));
        }
    }

    private void checkSendHold() {
        long progress = transport.sendProgress();
        if (progress < 0 || progress != lastProgress) {
            lastProgress = progress;
            lastProgressAt = timers.now();
        }
        if (timers.elapsed(lastProgressAt, sendHoldTime)) {
            abort(
                    Notification.of(Notification.SEND_HOLD_TIMER_EXPIRED, 0),
                    "it read nothing for " + sendHoldTime.toSeconds() + " s");
        } else {
            sendHoldTimer.start(sendHoldTime.dividedBy(8));
        }
    }

    /** RFC 6608. */
    private int unexpectedMessageSubcode() {
        return switch (state) {
            case OPEN_SENT -> 1;
            case OPEN_CONFIRM -> 2;
            default -> 3;
        };
    }

    private boolean isGraceful(Notification notification) {
        return state == SessionState.ESTABLISHED && agreement().gracefulNotification() && !notification.isHardReset();
    }

    private void close(String reason, boolean graceful) {
        if (state == SessionState.IDLE) {
            return;
        }
        state = SessionState.IDLE;
        holdTimer.cancel();
        keepaliveTimer.cancel();
        sendHoldTimer.cancel();
        transport.close();
        listener.closed(this, reason, graceful);
    }
}
