package io.leanleaf.lab.bench.load;

import io.leanleaf.lab.node.Machine;
import java.nio.ByteBuffer;

/** BGP's framing and the messages that set a session up (RFC 4271). */
final class Wire {
    static final int PORT = 179;
    static final int HEADER = 19;
    static final int MAX_MESSAGE = 4096;
    static final int HOLD_SECONDS = 90;

    static final int OPEN = 1;
    static final int UPDATE = 2;
    static final int NOTIFICATION = 3;
    static final int KEEPALIVE = 4;
    static final int ROUTE_REFRESH = 5;

    static final int ORIGINATOR_ID = 9;
    static final int MP_REACH = 14;
    static final int MP_UNREACH = 15;
    static final int EXTENDED_COMMUNITIES = 16;
    static final int EXTENDED_LENGTH = 0x10;

    /** AFI 25, a reserved octet and SAFI 70. */
    static final int EVPN = 0x0019_0046;

    static final byte CP_ORF = 65;

    private Wire() {}

    /** Writes a header, and returns its place for {@link #end}. */
    static int begin(ByteBuffer out, int type) {
        int start = out.position();
        out.putLong(-1).putLong(-1).putChar('\0').put((byte) type);
        return start;
    }

    static void end(ByteBuffer out, int start) {
        out.putChar(start + 16, (char) (out.position() - start));
    }

    /** The length of the message at {@code at}, or 0 if it is not all there yet. */
    static int wholeLength(ByteBuffer in, int at) {
        if (in.limit() - at < HEADER) {
            return 0;
        }
        int length = in.getChar(at + 16);
        if (length < HEADER || length > MAX_MESSAGE || (in.getLong(at) & in.getLong(at + 8)) != -1) {
            throw new IllegalStateException("a message has a bad header, with length " + length);
        }
        return in.limit() - at < length ? 0 : length;
    }

    static int type(ByteBuffer in, int at) {
        return in.get(at + 18);
    }

    /** An OPEN for EVPN, and the KEEPALIVE that accepts the peer's. */
    static ByteBuffer greeting(int routerId, int holdSeconds, boolean pulls) {
        ByteBuffer capabilities = ByteBuffer.allocate(32);
        capabilities.putShort((short) 0x0104).putInt(EVPN);
        capabilities.putShort((short) 0x0200);
        capabilities.putShort((short) 0x4104).putInt((int) Machine.ASN);
        if (pulls) {
            capabilities.putShort((short) 0x0307).putInt(EVPN);
            capabilities.put((byte) 1).put(CP_ORF).put((byte) 2);
        }
        int length = capabilities.flip().remaining();
        ByteBuffer out = ByteBuffer.allocate(128);
        int start = begin(out, OPEN);
        out.put((byte) 4)
                .putShort((short) Machine.ASN)
                .putShort((short) holdSeconds)
                .putInt(routerId);
        out.put((byte) (length + 2)).put((byte) 2).put((byte) length).put(capabilities);
        end(out, start);
        return out.put(keepalive()).flip();
    }

    static ByteBuffer keepalive() {
        ByteBuffer out = ByteBuffer.allocate(HEADER);
        end(out, begin(out, KEEPALIVE));
        return out.flip();
    }
}
