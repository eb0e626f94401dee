package io.leanleaf.dataplane.netlink;

import io.leanleaf.codec.address.IpAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run of netlink attributes, read in place.
 *
 * <pre>
 * | length (2) | nested, byte order, type (2) | value, padded to 4 |
 * </pre>
 */
public final class Attributes {
    private static final int HEADER = 4;
    private static final int TYPE_MASK = 0x3fff;

    private final ByteBuffer buffer;
    private final int start;
    private final int end;

    Attributes(ByteBuffer buffer, int start, int end) {
        this.buffer = buffer;
        this.start = start;
        this.end = end;
    }

    public boolean has(int type) {
        return find(type, 0) >= 0;
    }

    public int u8(int type) {
        int at = find(type, 1);
        return at < 0 ? 0 : buffer.get(at + HEADER) & 0xff;
    }

    public int u32(int type) {
        return word(type, 0);
    }

    /** One 32-bit field of an attribute that holds a structure. */
    public int word(int type, int index) {
        int at = find(type, 4 * index + 4);
        return at < 0 ? 0 : buffer.getInt(at + HEADER + 4 * index);
    }

    public int be16(int type) {
        return (int) bigEndian(type, 2);
    }

    public int be32(int type) {
        return (int) bigEndian(type, 4);
    }

    /** The first octets of a value as a number in network order. */
    public long bigEndian(int type, int octets) {
        int at = find(type, octets);
        long value = 0;
        for (int i = 0; at >= 0 && i < octets; i++) {
            value = value << 8 | (buffer.get(at + HEADER + i) & 0xff);
        }
        return value;
    }

    public byte[] bytes(int type) {
        int at = find(type, 0);
        byte[] value = new byte[at < 0 ? 0 : length(at) - HEADER];
        if (at >= 0) {
            buffer.get(at + HEADER, value);
        }
        return value;
    }

    public int[] words(int type) {
        byte[] value = bytes(type);
        int[] words = new int[value.length / 4];
        ByteBuffer.wrap(value).order(ByteOrder.nativeOrder()).asIntBuffer().get(words);
        return words;
    }

    public String string(int type) {
        return text(bytes(type));
    }

    /** The text before the first zero octet. */
    public static String text(byte[] bytes) {
        int length = 0;
        while (length < bytes.length && bytes[length] != 0) {
            length++;
        }
        return new String(bytes, 0, length, StandardCharsets.UTF_8);
    }

    public @Nullable IpAddress address(int type) {
        byte[] value = bytes(type);
        return value.length == 4 || value.length == 16 ? IpAddress.of(value) : null;
    }

    public Attributes nested(int type) {
        int at = find(type, 0);
        return at < 0 ? new Attributes(buffer, 0, 0) : inside(at);
    }

    /** The content of each attribute, for lists. */
    public List<Attributes> items() {
        List<Attributes> items = new ArrayList<>();
        for (int at = start; isWhole(at); at = next(at)) {
            items.add(inside(at));
        }
        return items;
    }

    private Attributes inside(int at) {
        return new Attributes(buffer, at + HEADER, at + length(at));
    }

    private int find(int type, int minimum) {
        for (int at = start; isWhole(at); at = next(at)) {
            if ((buffer.getChar(at + 2) & TYPE_MASK) == type) {
                return length(at) - HEADER >= minimum ? at : -1;
            }
        }
        return -1;
    }

    private boolean isWhole(int at) {
        return end - at >= HEADER && length(at) >= HEADER && length(at) <= end - at;
    }

    private int length(int at) {
        return buffer.getChar(at);
    }

    private int next(int at) {
        return at + ((length(at) + 3) & ~3);
    }
}
