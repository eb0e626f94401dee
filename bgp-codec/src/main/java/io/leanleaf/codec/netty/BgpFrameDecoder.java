package io.leanleaf.codec.netty;

import io.leanleaf.codec.BgpException;
import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageDecoder;
import io.leanleaf.codec.message.BgpMessage;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;

/** Turns a channel's bytes into messages. After a {@link BgpException} it drops all further input. */
public final class BgpFrameDecoder extends ByteToMessageDecoder {
    private CodecOptions options = CodecOptions.DEFAULT;
    private boolean failed;

    /** Applies from the next message on. Call it on the channel's event loop. */
    public void setOptions(CodecOptions options) {
        this.options = options;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (failed) {
            in.skipBytes(in.readableBytes());
            return;
        }
        try {
            BgpMessage message = MessageDecoder.decode(in, options);
            if (message != null) {
                out.add(message);
            }
        } catch (BgpException e) {
            failed = true;
            throw e;
        }
    }
}
