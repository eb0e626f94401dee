package io.leanleaf.codec.address;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/** An IPv4 or IPv6 address. An IPv4 address is the low 32 bits of {@code low}. Nothing here asks DNS. */
public record IpAddress(boolean v6, long high, long low) implements Comparable<IpAddress> {
    public static final IpAddress ANY_V4 = v4(0);
    public static final IpAddress ANY_V6 = v6(0, 0);

    private static final java.util.regex.Pattern DOTTED_QUAD =
            java.util.regex.Pattern.compile("(0|[1-9]\\d{0,2})(\\.(0|[1-9]\\d{0,2})){3}");

    public IpAddress {
        if (!v6 && (high != 0 || low >>> 32 != 0)) {
            throw new IllegalArgumentException("an IPv4 address has 32 bits");
        }
    }

    public static IpAddress v4(int bits) {
        return new IpAddress(false, 0, Integer.toUnsignedLong(bits));
    }

    public static IpAddress v6(long high, long low) {
        return new IpAddress(true, high, low);
    }

    public static IpAddress of(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return switch (bytes.length) {
            case 4 -> v4(buffer.getInt());
            case 16 -> v6(buffer.getLong(), buffer.getLong());
            default -> throw new IllegalArgumentException("an IP address has 4 or 16 octets, not " + bytes.length);
        };
    }

    public static IpAddress of(InetAddress address) {
        return of(address.getAddress());
    }

    /** Reads a literal. Short and zero-padded IPv4 forms are refused, because programs disagree on their meaning. */
    public static IpAddress parse(String text) {
        String problem = "'" + text + "' is not an IPv4 or IPv6 address";
        if (text.contains("%")
                || !(text.contains(":") || DOTTED_QUAD.matcher(text).matches())) {
            throw new IllegalArgumentException(problem);
        }
        try {
            return of(InetAddress.ofLiteral(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    /** The length in octets. */
    public int length() {
        return v6 ? 16 : 4;
    }

    /** The bits of an IPv4 address. */
    public int v4Bits() {
        return (int) low;
    }

    public byte[] toBytes() {
        ByteBuffer buffer = ByteBuffer.allocate(length());
        return (v6 ? buffer.putLong(high).putLong(low) : buffer.putInt(v4Bits())).array();
    }

    public InetAddress toInetAddress() {
        try {
            return InetAddress.getByAddress(toBytes());
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    public boolean isUnspecified() {
        return high == 0 && low == 0;
    }

    public boolean isMulticast() {
        return v6 ? high >>> 56 == 0xff : low >>> 28 == 0xe;
    }

    /** IPv4 before IPv6, then by value. */
    @Override
    public int compareTo(IpAddress other) {
        if (v6 != other.v6) {
            return Boolean.compare(v6, other.v6);
        }
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    /** Dotted quad, or the form of RFC 5952. */
    @Override
    public String toString() {
        return io.netty.util.NetUtil.bytesToIpAddress(toBytes());
    }
}
