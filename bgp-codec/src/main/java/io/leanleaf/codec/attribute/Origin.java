package io.leanleaf.codec.attribute;

/** RFC 4271 §5.1.1, in the order of the codes, which is that of preference. */
public enum Origin {
    IGP,
    EGP,
    INCOMPLETE
}
