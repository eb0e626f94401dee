package io.leanleaf.codec.address;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** A 48-bit MAC address, held in the low bits of a {@code long}. */
public record MacAddress(long bits) implements Comparable<MacAddress> {
    public static final int LENGTH = 6;

    /** The address of the default MAC route. */
    public static final MacAddress ZERO = new MacAddress(0);

    public static final MacAddress BROADCAST = new MacAddress(0xffff_ffff_ffffL);

    private static final java.util.regex.Pattern NOTATIONS = java.util.regex.Pattern.compile(
            "\\p{XDigit}{2}([:-])\\p{XDigit}{2}(\\1\\p{XDigit}{2}){4}|\\p{XDigit}{4}(\\.\\p{XDigit}{4}){2}|\\p{XDigit}{12}");

    public MacAddress {
        if (bits >>> 48 != 0) {
            throw new IllegalArgumentException("a MAC address has 48 bits, not 0x" + Long.toHexString(bits));
        }
    }

    /** Reads {@code aa:bb:cc:dd:ee:ff}, {@code aa-bb-cc-dd-ee-ff}, {@code aabb.ccdd.eeff} or 12 hex digits. */
    public static MacAddress parse(String text) {
        if (!NOTATIONS.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a MAC address such as 02:00:00:00:00:01");
        }
        return new MacAddress(Long.parseLong(text.replaceAll("[-:.]", ""), 16));
    }

    public static MacAddress of(byte[] bytes, int offset) {
        long bits = 0;
        for (int i = 0; i < LENGTH; i++) {
            bits = bits << 8 | (bytes[offset + i] & 0xff);
        }
        return new MacAddress(bits);
    }

    public byte[] toBytes() {
        return Arrays.copyOfRange(ByteBuffer.allocate(Long.BYTES).putLong(bits).array(), 2, Long.BYTES);
    }

    public boolean isZero() {
        return bits == 0;
    }

    /** True for multicast and broadcast. */
    public boolean isGroup() {
        return (bits & 1L << 40) != 0;
    }

    /** True if a host can have this address. */
    public boolean isHost() {
        return !isZero() && !isGroup();
    }

    @Override
    public int compareTo(MacAddress other) {
        return Long.compare(bits, other.bits);
    }

    @Override
    public String toString() {
        return HexFormat.ofDelimiter(":").formatHex(toBytes());
    }
}
