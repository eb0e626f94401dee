package io.leanleaf.codec;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Notification;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** Reads messages from a stream's bytes. */
public final class MessageDecoder {
    private static final int MIN_OPEN = 29;
    private static final int MIN_UPDATE = 23;
    private static final int MIN_NOTIFICATION = 21;
    private static final int MIN_ROUTE_REFRESH = 23;

    private MessageDecoder() {}

    /**
     * Takes one message from the buffer, or returns null and takes nothing if it is not all there. The message keeps no
     * reference to the buffer.
     *
     * @throws BgpException if the session must end
     */
    public static @Nullable BgpMessage decode(ByteBuf in, CodecOptions options) {
        if (in.readableBytes() < Wire.HEADER) {
            return null;
        }
        int start = in.readerIndex();
        if (in.getLong(start) != -1 || in.getLong(start + Long.BYTES) != -1) {
            throw new BgpException(
                    Notification.HEADER_ERROR, Notification.NOT_SYNCHRONIZED, "the marker is not all ones");
        }
        int length = in.getUnsignedShort(start + Wire.MARKER);
        int type = in.getUnsignedByte(start + Wire.MARKER + 2);
        checkLength(type, length, options);
        if (in.readableBytes() < length) {
            return null;
        }
        ByteBuf body = in.skipBytes(Wire.HEADER).readSlice(length - Wire.HEADER);
        return switch (type) {
            case Wire.OPEN -> OpenCodec.read(body);
            case Wire.UPDATE -> new UpdateDecoder(options).read(body);
            case Wire.NOTIFICATION ->
                new Notification(body.readUnsignedByte(), body.readUnsignedByte(), Wire.rest(body));
            case Wire.ROUTE_REFRESH -> RefreshCodec.read(in.slice(start, length));
            default -> Keepalive.INSTANCE;
        };
    }

    private static void checkLength(int type, int length, CodecOptions options) {
        boolean possible = length <= options.maxLength()
                && switch (type) {
                    case Wire.OPEN -> length >= MIN_OPEN && length <= CodecOptions.CLASSIC_LENGTH;
                    case Wire.UPDATE -> length >= MIN_UPDATE;
                    case Wire.NOTIFICATION -> length >= MIN_NOTIFICATION;
                    case Wire.KEEPALIVE -> length == Wire.HEADER;
                    case Wire.ROUTE_REFRESH -> length >= MIN_ROUTE_REFRESH;
                    default ->
                        throw headerError(Notification.BAD_TYPE, "there is no message type " + type, (byte) type);
                };
        if (!possible) {
            throw headerError(
                    Notification.BAD_LENGTH,
                    "a message of type " + type + " cannot have " + length + " octets",
                    (byte) (length >>> 8),
                    (byte) length);
        }
    }

    private static BgpException headerError(int subcode, String message, byte... field) {
        return new BgpException(new Notification(Notification.HEADER_ERROR, subcode, Octets.of(field)), message);
    }
}
