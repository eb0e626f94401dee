package io.leanleaf.codec.attribute;

/** The well-known communities of RFC 1997. */
public final class Communities {
    public static final int NO_EXPORT = 0xffff_ff01;
    public static final int NO_ADVERTISE = 0xffff_ff02;
    public static final int NO_EXPORT_SUBCONFED = 0xffff_ff03;

    private Communities() {}
}
