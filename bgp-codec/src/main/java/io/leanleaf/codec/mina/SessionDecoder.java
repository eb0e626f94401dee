package io.leanleaf.codec.mina;

import io.leanleaf.codec.BgpException;
import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageDecoder;
import io.leanleaf.codec.message.BgpMessage;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.function.Function;
import org.apache.mina.core.buffer.IoBuffer;
import org.apache.mina.core.session.AttributeKey;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.codec.ProtocolDecoderAdapter;
import org.apache.mina.filter.codec.ProtocolDecoderOutput;

/**
 * Gives out at most one message a call; MINA calls again while input is left. Its cumulative decoder would read all of
 * the input before the handler sees any, so options set on an OPEN would come late, and an error would hold back the
 * good messages before it.
 */
final class SessionDecoder extends ProtocolDecoderAdapter {
    private static final AttributeKey PARTIAL = new AttributeKey(SessionDecoder.class, "partial");
    private static final AttributeKey FAILED = new AttributeKey(SessionDecoder.class, "failed");
    private static final int LENGTH_AT = 16;
    private static final int HEADER = 19;

    private final Function<IoSession, CodecOptions> options;

    SessionDecoder(Function<IoSession, CodecOptions> options) {
        this.options = options;
    }

    @Override
    public void decode(IoSession session, IoBuffer in, ProtocolDecoderOutput out) {
        if (session.containsAttribute(FAILED)) {
            in.position(in.limit());
            return;
        }
        ByteBuf partial = partial(session);
        int length = partial.readableBytes() < HEADER ? HEADER : partial.getUnsignedShort(LENGTH_AT);
        partial.writeBytes(in.getSlice(Math.min(in.remaining(), length - partial.readableBytes()))
                .buf());
        try {
            BgpMessage message = MessageDecoder.decode(partial, options.apply(session));
            if (message != null) {
                partial.clear();
                out.write(message);
            }
        } catch (BgpException e) {
            session.setAttribute(FAILED);
            throw e;
        }
    }

    private static ByteBuf partial(IoSession session) {
        ByteBuf partial = (ByteBuf) session.getAttribute(PARTIAL);
        if (partial == null) {
            partial = Unpooled.buffer();
            session.setAttribute(PARTIAL, partial);
        }
        return partial;
    }
}
