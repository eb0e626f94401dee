package io.leanleaf.codec.community;

/** RFC 7432 §7.5: {@code 06 01 | flags | 00 00 | label(3)}. */
public record EsiLabel(boolean singleActive, int label) {
    static final int TYPE = 0x0601;
    private static final long SINGLE_ACTIVE = 1L << 40;

    static EsiLabel decode(long bits) {
        return new EsiLabel((bits & SINGLE_ACTIVE) != 0, (int) bits & 0xff_ffff);
    }

    public long encode() {
        return (long) TYPE << 48 | (singleActive ? SINGLE_ACTIVE : 0) | (label & 0xff_ffff);
    }
}
