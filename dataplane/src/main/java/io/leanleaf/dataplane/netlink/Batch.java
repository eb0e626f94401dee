package io.leanleaf.dataplane.netlink;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Requests under construction. {@code put} methods write a fixed header, and the others write attributes. */
public final class Batch {
    public static final int REPLACE = 0x100;
    public static final int EXCLUSIVE = 0x200;
    public static final int DUMP = 0x300;
    public static final int CREATE = 0x400;
    public static final int APPEND = 0x800;

    private static final int REQUEST = 1;
    private static final int NESTED = 0x8000;

    private final IntArrayList starts = new IntArrayList();
    private final IntArrayList open = new IntArrayList();
    private ByteBuffer buffer = ByteBuffer.allocate(256).order(ByteOrder.nativeOrder());

    public Batch message(int type, int flags) {
        starts.add(buffer.position());
        return putInt(0).putShort(type).putShort(flags | REQUEST).putInt(0).putInt(0);
    }

    /** Appends one message of another batch. */
    public Batch copy(Batch other, int index) {
        int length = other.start(index + 1) - other.start(index);
        starts.add(buffer.position());
        room(length).put(other.buffer.array(), other.start(index), length);
        return this;
    }

    public int size() {
        return starts.size();
    }

    public Batch putByte(int value) {
        room(1).put((byte) value);
        return this;
    }

    public Batch putShort(int value) {
        room(2).putShort((short) value);
        return this;
    }

    public Batch putInt(int value) {
        room(4).putInt(value);
        return this;
    }

    public Batch bytes(int type, byte[] value) {
        putShort(4 + value.length).putShort(type);
        room(value.length + 3).put(value).position((buffer.position() + 3) & ~3);
        return this;
    }

    public Batch flag(int type) {
        return putShort(4).putShort(type);
    }

    public Batch u8(int type, int value) {
        return bytes(type, new byte[] {(byte) value});
    }

    public Batch u32(int type, int value) {
        return putShort(8).putShort(type).putInt(value);
    }

    public Batch words(int type, int[] values) {
        putShort(4 + 4 * values.length).putShort(type);
        Arrays.stream(values).forEach(this::putInt);
        return this;
    }

    public Batch be16(int type, int value) {
        return bigEndian(type, value, 2);
    }

    public Batch be32(int type, int value) {
        return bigEndian(type, value, 4);
    }

    public Batch bigEndian(int type, long value, int octets) {
        byte[] bytes = new byte[octets];
        for (int i = 0; i < octets; i++) {
            bytes[i] = (byte) (value >>> (8 * (octets - 1 - i)));
        }
        return bytes(type, bytes);
    }

    public Batch string(int type, String value) {
        return bytes(type, (value + '\0').getBytes(StandardCharsets.UTF_8));
    }

    /** Opens a nested attribute, which {@link #end} closes. */
    public Batch begin(int type) {
        open.push(buffer.position());
        return flag(type | NESTED);
    }

    public Batch end() {
        int at = open.popInt();
        buffer.putShort(at, (short) (buffer.position() - at));
        return this;
    }

    /** Where a message starts; one past the last is the end of the batch. */
    int start(int index) {
        return index < starts.size() ? starts.getInt(index) : buffer.position();
    }

    /** Fills in the lengths and the sequence numbers, and returns the backing array. */
    byte[] seal(int firstSequence) {
        for (int i = 0; i < size(); i++) {
            buffer.putInt(start(i), start(i + 1) - start(i)).putInt(start(i) + 8, firstSequence + i);
        }
        return buffer.array();
    }

    private ByteBuffer room(int octets) {
        if (buffer.remaining() < octets) {
            buffer = ByteBuffer.allocate(2 * buffer.capacity() + octets)
                    .order(ByteOrder.nativeOrder())
                    .put(buffer.flip());
        }
        return buffer;
    }
}
