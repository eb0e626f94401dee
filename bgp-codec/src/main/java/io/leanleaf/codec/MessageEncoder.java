package io.leanleaf.codec;

import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;

/** Writes single messages. {@link UpdatePacker} writes many routes into as few as possible. */
public final class MessageEncoder {
    private MessageEncoder() {}

    /**
     * Appends one message to the buffer.
     *
     * @throws IllegalArgumentException if it has no encoding, or one too long for the session; nothing is written then
     */
    public static void encode(BgpMessage message, ByteBuf out, CodecOptions options) {
        int start = out.writerIndex();
        try {
            write(message, out, options);
            int limit = message instanceof Open ? CodecOptions.CLASSIC_LENGTH : options.maxLength();
            if (out.writerIndex() - start > limit) {
                throw new IllegalArgumentException(
                        "the message has " + (out.writerIndex() - start) + " octets, and " + limit + " are allowed");
            }
        } catch (RuntimeException e) {
            out.writerIndex(start);
            throw e;
        }
        Wire.endMessage(out, start);
    }

    private static void write(BgpMessage message, ByteBuf out, CodecOptions options) {
        switch (message) {
            case Open open -> {
                Wire.beginMessage(out, Wire.OPEN);
                OpenCodec.write(open, out);
            }
            case Update update -> {
                Wire.beginMessage(out, Wire.UPDATE);
                UpdateEncoder.write(update, out, options);
            }
            case Notification notification -> {
                Wire.beginMessage(out, Wire.NOTIFICATION);
                notification.data().writeTo(out.writeByte(notification.code()).writeByte(notification.subcode()));
            }
            case Keepalive _ -> Wire.beginMessage(out, Wire.KEEPALIVE);
            case RouteRefresh refresh -> {
                Wire.beginMessage(out, Wire.ROUTE_REFRESH);
                RefreshCodec.write(refresh, out);
            }
        }
    }
}
