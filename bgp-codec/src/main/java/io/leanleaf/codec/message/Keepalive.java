package io.leanleaf.codec.message;

/** RFC 4271 §4.4. */
public record Keepalive() implements BgpMessage {
    public static final Keepalive INSTANCE = new Keepalive();
}
