package io.leanleaf.dataplane.nft;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.netlink.Attributes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The octets of a set element's key or value. Each part is padded to four octets, as in the kernel's registers. */
public final class Key implements Comparable<Key> {
    public static final Key EMPTY = new Key(new byte[0]);

    public static final int NAME_LENGTH = 16;

    private final byte[] bytes;

    Key(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Key name(String device) {
        return text(device, NAME_LENGTH);
    }

    /** A text, cut or padded to a length. */
    public static Key text(String text, int length) {
        return EMPTY.and(Arrays.copyOf(text.getBytes(StandardCharsets.UTF_8), length));
    }

    public String text() {
        return Attributes.text(bytes);
    }

    public static Key mark(int mark) {
        return EMPTY.and(ByteBuffer.allocate(4)
                .order(ByteOrder.nativeOrder())
                .putInt(mark)
                .array());
    }

    /** A VNI as the VXLAN header has it. */
    public static Key vni(Vni vni) {
        return EMPTY.and(ByteBuffer.allocate(4).putInt(vni.value() << 8).array());
    }

    public Key and(IpAddress address) {
        return and(address.toBytes());
    }

    public Key and(MacAddress mac) {
        return and(mac.toBytes());
    }

    public Key and(Key other) {
        return and(other.bytes);
    }

    public Key and(byte[] part) {
        byte[] joined = Arrays.copyOf(bytes, bytes.length + ((part.length + 3) & ~3));
        System.arraycopy(part, 0, joined, bytes.length, part.length);
        return new Key(joined);
    }

    public String nameAt(int offset) {
        return Attributes.text(Arrays.copyOfRange(bytes, offset, offset + Type.NAME.length));
    }

    public int markAt(int offset) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).getInt(offset);
    }

    public Vni vniAt(int offset) {
        return new Vni(ByteBuffer.wrap(bytes).getInt(offset) >>> 8);
    }

    public MacAddress macAt(int offset) {
        return MacAddress.of(bytes, offset);
    }

    /** The address that ends the key. */
    public IpAddress addressFrom(int offset) {
        return IpAddress.of(Arrays.copyOfRange(bytes, offset, bytes.length));
    }

    public boolean startsWith(Key prefix) {
        int length = prefix.bytes.length;
        return bytes.length >= length && Arrays.equals(bytes, 0, length, prefix.bytes, 0, length);
    }

    public int length() {
        return bytes.length;
    }

    byte[] toBytes(int length) {
        return Arrays.copyOf(bytes, length);
    }

    @Override
    public int compareTo(Key other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key key && Arrays.equals(bytes, key.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes);
    }
}
