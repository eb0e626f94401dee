package io.leanleaf.codec.attribute;

import io.leanleaf.codec.address.Octets;

/** An attribute that the codec keeps unread. {@code flags} is without the extended-length bit. */
public record RawAttribute(int flags, int type, Octets value) {
    public static final int OPTIONAL = 0x80;
    public static final int TRANSITIVE = 0x40;
    public static final int PARTIAL = 0x20;
}
