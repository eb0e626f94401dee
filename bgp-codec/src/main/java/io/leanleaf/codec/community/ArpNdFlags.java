package io.leanleaf.codec.community;

/** RFC 9047 §2: {@code 06 08 | flags | 00 00 00 00 00}. */
public record ArpNdFlags(boolean router, boolean override, boolean immutable) {
    static final int TYPE = 0x0608;
    private static final long ROUTER = 0x01L << 40;
    private static final long OVERRIDE = 0x02L << 40;
    private static final long IMMUTABLE = 0x08L << 40;

    static ArpNdFlags decode(long bits) {
        return new ArpNdFlags((bits & ROUTER) != 0, (bits & OVERRIDE) != 0, (bits & IMMUTABLE) != 0);
    }

    public long encode() {
        return (long) TYPE << 48 | (router ? ROUTER : 0) | (override ? OVERRIDE : 0) | (immutable ? IMMUTABLE : 0);
    }
}
