package io.leanleaf.speaker.bfd;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A BFD control packet (RFC 5880 §4.1). Intervals are in microseconds.
 *
 * <pre>
 * | version:3 diagnostic:5 | state:2 P F C A D M | multiplier:8 | length:8 |
 * | my discriminator:32 | your discriminator:32 |
 * | desired min TX:32 | required min RX:32 | required min echo RX:32 |
 * </pre>
 */
record ControlPacket(
        int diagnostic,
        BfdState state,
        int flags,
        int multiplier,
        int myDiscriminator,
        int yourDiscriminator,
        long desiredMinTx,
        long requiredMinRx) {
    static final int LENGTH = 24;

    static final int POLL = 0x20;
    static final int FINAL = 0x10;
    static final int DEMAND = 0x02;

    static final int NO_DIAGNOSTIC = 0;
    static final int DETECTION_TIME_EXPIRED = 1;
    static final int NEIGHBOR_SIGNALED_DOWN = 3;
    static final int ADMINISTRATIVELY_DOWN = 7;

    private static final int VERSION = 1;
    private static final int AUTHENTICATED = 0x04;
    private static final int MULTIPOINT = 0x01;

    /** Reads a UDP payload. Returns null for what RFC 5880 §6.8.6 discards before it looks at a session. */
    static @Nullable ControlPacket decode(ByteBuffer payload) {
        int size = payload.remaining();
        if (size < LENGTH) {
            return null;
        }
        int first = Byte.toUnsignedInt(payload.get());
        int second = Byte.toUnsignedInt(payload.get());
        int multiplier = Byte.toUnsignedInt(payload.get());
        int length = Byte.toUnsignedInt(payload.get());
        ControlPacket packet = new ControlPacket(
                first & 0x1f,
                BfdState.of(second >>> 6),
                second & 0x3f,
                multiplier,
                payload.getInt(),
                payload.getInt(),
                Integer.toUnsignedLong(payload.getInt()),
                Integer.toUnsignedLong(payload.getInt()));
        boolean framed = first >>> 5 == VERSION && length >= LENGTH && length <= size;
        return framed && packet.isAcceptable() ? packet : null;
    }

    private boolean isAcceptable() {
        boolean needsOurName = state == BfdState.INIT || state == BfdState.UP;
        return multiplier != 0
                && !has(AUTHENTICATED | MULTIPOINT)
                && myDiscriminator != 0
                && (yourDiscriminator != 0 || !needsOurName);
    }

    void encode(ByteBuffer out) {
        out.put((byte) (VERSION << 5 | diagnostic))
                .put((byte) (state.code << 6 | flags))
                .put((byte) multiplier)
                .put((byte) LENGTH)
                .putInt(myDiscriminator)
                .putInt(yourDiscriminator)
                .putInt((int) desiredMinTx)
                .putInt((int) requiredMinRx)
                .putInt(0);
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }
}
