package io.leanleaf.codec.community;

/** RFC 8092: three unsigned 32-bit numbers. */
public record LargeCommunity(int global, int function, int value) {
    @Override
    public String toString() {
        return Integer.toUnsignedString(global) + ":" + Integer.toUnsignedString(function) + ":"
                + Integer.toUnsignedString(value);
    }
}
