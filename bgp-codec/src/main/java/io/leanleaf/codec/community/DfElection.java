package io.leanleaf.codec.community;

/** RFC 8584 §2.2 and RFC 9785 §3: {@code 06 06 | algorithm | bitmap(2) | 00 | preference(2)}. */
public record DfElection(int algorithm, boolean dontPreempt, boolean acDf, int preference) {
    public static final int HIGHEST_PREFERENCE = 2;

    static final int TYPE = 0x0606;
    private static final long DONT_PREEMPT = 0x8000L << 24;
    private static final long AC_DF = 0x4000L << 24;

    static DfElection decode(long bits) {
        return new DfElection(
                (int) (bits >>> 40) & 0x1f, (bits & DONT_PREEMPT) != 0, (bits & AC_DF) != 0, (int) bits & 0xffff);
    }

    public long encode() {
        return (long) TYPE << 48
                | (long) (algorithm & 0x1f) << 40
                | (dontPreempt ? DONT_PREEMPT : 0)
                | (acDf ? AC_DF : 0)
                | (preference & 0xffff);
    }
}
