package io.leanleaf.codec.mina;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageEncoder;
import io.leanleaf.codec.message.BgpMessage;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import org.apache.mina.core.buffer.IoBuffer;
import org.apache.mina.core.session.AttributeKey;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.codec.ProtocolCodecFactory;
import org.apache.mina.filter.codec.ProtocolDecoder;
import org.apache.mina.filter.codec.ProtocolEncoder;
import org.apache.mina.filter.codec.ProtocolEncoderAdapter;
import org.apache.mina.filter.codec.ProtocolEncoderOutput;

/** Reads and writes {@link BgpMessage}s on any number of MINA sessions. After a {@link io.leanleaf.codec.BgpException} it drops all further input of that session. */
public final class BgpCodecFactory implements ProtocolCodecFactory {
    private static final AttributeKey INBOUND = new AttributeKey(BgpCodecFactory.class, "inbound");
    private static final AttributeKey OUTBOUND = new AttributeKey(BgpCodecFactory.class, "outbound");

    private final ProtocolDecoder decoder = new SessionDecoder(session -> options(session, INBOUND));
    private final ProtocolEncoder encoder = new Encoder();

    /** Sets what a session has agreed. Until then both directions have {@link CodecOptions#DEFAULT}. */
    public static void setOptions(IoSession session, CodecOptions inbound, CodecOptions outbound) {
        session.setAttribute(INBOUND, inbound);
        session.setAttribute(OUTBOUND, outbound);
    }

    @Override
    public ProtocolDecoder getDecoder(IoSession session) {
        return decoder;
    }

    @Override
    public ProtocolEncoder getEncoder(IoSession session) {
        return encoder;
    }

    private static CodecOptions options(IoSession session, AttributeKey direction) {
        return (CodecOptions) session.getAttribute(direction, CodecOptions.DEFAULT);
    }

    private static final class Encoder extends ProtocolEncoderAdapter {
        @Override
        public void encode(IoSession session, Object message, ProtocolEncoderOutput out) {
            ByteBuf bytes = Unpooled.buffer();
            MessageEncoder.encode((BgpMessage) message, bytes, options(session, OUTBOUND));
            out.write(IoBuffer.wrap(ByteBufUtil.getBytes(bytes)));
        }
    }
}
