package io.leanleaf.dataplane.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * One netlink message. Its body is a fixed header that depends on the type, and then attributes.
 *
 * <pre>
 * | length (4) | type (2) | flags (2) | sequence (4) | port id (4) | body, padded to 4 |
 * </pre>
 */
public record Message(int type, int flags, int sequence, ByteBuffer body) {
    static final int HEADER = 16;
    static final int ERROR = 2;
    static final int DONE = 3;

    /** The whole messages at the start of a datagram. */
    public static List<Message> split(byte[] datagram) {
        ByteBuffer all = ByteBuffer.wrap(datagram).order(ByteOrder.nativeOrder());
        List<Message> messages = new ArrayList<>(1);
        int at = 0;
        while (datagram.length - at >= HEADER) {
            int length = all.getInt(at);
            if (length < HEADER || length > datagram.length - at) {
                break;
            }
            ByteBuffer body = all.slice(at + HEADER, length - HEADER).order(ByteOrder.nativeOrder());
            messages.add(new Message(all.getChar(at + 4), all.getChar(at + 6), all.getInt(at + 8), body));
            at += (length + 3) & ~3;
        }
        return messages;
    }

    /** An octet of the fixed header, or 0 if the message is too short. Likewise {@link #u16} and {@link #u32}. */
    public int u8(int offset) {
        return offset < body.limit() ? body.get(offset) & 0xff : 0;
    }

    public int u16(int offset) {
        return offset + 2 <= body.limit() ? body.getChar(offset) : 0;
    }

    public int u32(int offset) {
        return offset + 4 <= body.limit() ? body.getInt(offset) : 0;
    }

    public Attributes attributes(int fixedHeader) {
        return new Attributes(body, fixedHeader, body.limit());
    }
}
