package io.leanleaf.codec.netty;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageEncoder;
import io.leanleaf.codec.message.BgpMessage;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.MessageToByteEncoder;

/** Turns messages into bytes. Buffers, such as those of an {@link io.leanleaf.codec.UpdatePacker}, pass unchanged. */
public final class BgpFrameEncoder extends MessageToByteEncoder<BgpMessage> {
    private CodecOptions options = CodecOptions.DEFAULT;

    public BgpFrameEncoder() {
        super(BgpMessage.class);
    }

    /** Applies from the next message on. Call it on the channel's event loop. */
    public void setOptions(CodecOptions options) {
        this.options = options;
    }

    @Override
    protected void encode(ChannelHandlerContext context, BgpMessage message, ByteBuf out) {
        MessageEncoder.encode(message, out, options);
    }
}
