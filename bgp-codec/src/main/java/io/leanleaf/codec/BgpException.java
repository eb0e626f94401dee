package io.leanleaf.codec;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.message.Notification;
import io.netty.buffer.ByteBuf;

/** A message so malformed that its session must end. */
public final class BgpException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_QUOTE = CodecOptions.CLASSIC_LENGTH - Wire.HEADER - 4;

    private final transient Notification notification;

    public BgpException(Notification notification, String message) {
        super(message);
        this.notification = notification;
    }

    BgpException(int code, int subcode, String message) {
        this(Notification.of(code, subcode), message);
    }

    /** Quotes as much of the offending octets as fits any session's NOTIFICATION, even inside a hard reset. */
    BgpException(int code, int subcode, ByteBuf offending, String message) {
        this(
                new Notification(
                        code, subcode, Octets.read(offending, Math.min(offending.readableBytes(), LONGEST_QUOTE))),
                message);
    }

    /** What to tell the peer. */
    public Notification notification() {
        return notification;
    }
}
