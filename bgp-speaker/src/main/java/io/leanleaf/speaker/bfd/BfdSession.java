package io.leanleaf.speaker.bfd;

import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** The state machine and timers of one session (RFC 5880 §6.8). Times are microseconds on any steady clock. */
final class BfdSession {
    static final long NEVER = Long.MAX_VALUE;

    private static final long SLOW_INTERVAL = 1_000_000;

    private final int discriminator;
    private final BfdTiming timing;
    private final RandomGenerator random;
    private final Consumer<ControlPacket> out;

    private BfdState state = BfdState.DOWN;
    private int diagnostic = ControlPacket.NO_DIAGNOSTIC;
    private boolean polling;
    private long sentAt;
    private double jitter = 1;

    private int remoteDiscriminator;
    private long remoteMinRx = 1;
    private boolean remoteDemands;
    private long detectionTime;
    private long expiresAt = NEVER;

    BfdSession(int discriminator, BfdTiming timing, RandomGenerator random, Consumer<ControlPacket> out) {
        this.discriminator = discriminator;
        this.timing = timing;
        this.random = random;
        this.out = out;
    }

    void start(long now) {
        transmit(now);
    }

    void stop(long now) {
        enter(BfdState.ADMIN_DOWN, ControlPacket.ADMINISTRATIVELY_DOWN, now);
    }

    boolean isUp() {
        return state == BfdState.UP;
    }

    void receive(ControlPacket packet, long now) {
        remoteDiscriminator = packet.myDiscriminator();
        remoteMinRx = packet.requiredMinRx();
        remoteDemands = packet.has(ControlPacket.DEMAND) && packet.state() == BfdState.UP;
        polling &= !packet.has(ControlPacket.FINAL);
        detectionTime = packet.multiplier() * Math.max(timing.interval(), packet.desiredMinTx());
        expiresAt = now + detectionTime;

        BfdState next = after(packet.state());
        if (next != state) {
            enter(
                    next,
                    next == BfdState.DOWN ? ControlPacket.NEIGHBOR_SIGNALED_DOWN : ControlPacket.NO_DIAGNOSTIC,
                    now);
        }
        if (packet.has(ControlPacket.POLL)) {
            send(ControlPacket.FINAL);
        }
    }

    private BfdState after(BfdState remote) {
        return switch (remote) {
            case ADMIN_DOWN -> BfdState.DOWN;
            case DOWN -> isUp() ? BfdState.DOWN : BfdState.INIT;
            case INIT -> BfdState.UP;
            case UP -> state == BfdState.DOWN ? BfdState.DOWN : BfdState.UP;
        };
    }

    /** Does what is due. */
    void advance(long now) {
        if (now >= expiresAt) {
            expiresAt = NEVER;
            remoteDiscriminator = 0;
            remoteMinRx = 1;
            if (state != BfdState.DOWN) {
                enter(BfdState.DOWN, ControlPacket.DETECTION_TIME_EXPIRED, now);
            }
        }
        if (now >= nextTransmission()) {
            transmit(now);
        }
    }

    /** When {@link #advance} next has something to do. */
    long due() {
        return Math.min(expiresAt, nextTransmission());
    }

    /** Time in which we could not listen does not count as the peer's silence. */
    void excuse(long pause, long now) {
        if (expiresAt != NEVER) {
            expiresAt = Math.min(expiresAt + pause, now + detectionTime);
        }
    }

    /** Whether our own silence has by now lasted long enough for the peer to give up on us. */
    boolean hasBeenSilent(long now) {
        return now - sentAt >= timing.multiplier() * transmitInterval();
    }

    private void enter(BfdState next, int reason, long now) {
        state = next;
        diagnostic = reason;
        // Leaving the slow rate changes a timer, which the peer has to confirm.
        polling = isUp() && timing.interval() < SLOW_INTERVAL;
        transmit(now);
    }

    private long nextTransmission() {
        boolean unwanted = remoteMinRx == 0 || (remoteDemands && isUp() && !polling);
        return unwanted ? NEVER : sentAt + (long) (jitter * transmitInterval());
    }

    private long transmitInterval() {
        return Math.max(desiredMinTx(), remoteMinRx);
    }

    private long desiredMinTx() {
        return isUp() ? timing.interval() : Math.max(timing.interval(), SLOW_INTERVAL);
    }

    private void transmit(long now) {
        sentAt = now;
        jitter = random.nextDouble(0.75, timing.multiplier() == 1 ? 0.9 : 1);
        send(polling ? ControlPacket.POLL : 0);
    }

    private void send(int flags) {
        out.accept(new ControlPacket(
                diagnostic,
                state,
                flags,
                timing.multiplier(),
                discriminator,
                remoteDiscriminator,
                desiredMinTx(),
                timing.interval()));
    }
}
