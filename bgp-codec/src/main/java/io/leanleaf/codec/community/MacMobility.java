package io.leanleaf.codec.community;

/** RFC 7432 §7.7: {@code 06 00 | flags | 00 | sequence(4)}. */
public record MacMobility(long sequence, boolean sticky) {
    static final int TYPE = 0x0600;
    private static final long STICKY = 1L << 40;

    static MacMobility decode(long bits) {
        return new MacMobility(bits & 0xffff_ffffL, (bits & STICKY) != 0);
    }

    public long encode() {
        return (long) TYPE << 48 | (sticky ? STICKY : 0) | (sequence & 0xffff_ffffL);
    }
}
