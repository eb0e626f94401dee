package io.leanleaf.codec;

/** A part of a message cannot be read. Whoever catches this knows what it costs. */
final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Malformed(String message) {
        super(message, null, false, false);
    }

    static void unless(boolean condition, String otherwise) {
        if (!condition) {
            throw new Malformed(otherwise);
        }
    }
}
