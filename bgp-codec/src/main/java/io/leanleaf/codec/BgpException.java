package io.leanleaf.codec;

import io.leanleaf.codec.message.Notification;

/** A message so malformed that its session must end. */
public final class BgpException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Notification notification;

    public BgpException(Notification notification, String message) {
        super(message);
        this.notification = notification;
    }

    BgpException(int code, int subcode, String message) {
        this(Notification.of(code, subcode), message);
    }

    /** What to tell the peer. */
    public Notification notification() {
        return notification;
    }
}
