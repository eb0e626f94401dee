package io.leanleaf.speaker.netty;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.BgpException;
import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.netty.BgpFrameDecoder;
import io.leanleaf.codec.netty.BgpFrameEncoder;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TCP connection between Netty and a {@link Session}. */
final class Connection extends ChannelInboundHandlerAdapter implements Transport {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    /** How long a closed connection may take to deliver its notification. */
    private static final Duration LINGER = Duration.ofSeconds(2);

    private final SocketChannel channel;
    private final Owner owner;
    private final Function<Transport, @Nullable Session> connected;
    private final BgpFrameDecoder decoder = new BgpFrameDecoder();
    private final BgpFrameEncoder encoder = new BgpFrameEncoder();
    private @Nullable Session session;

    private Connection(SocketChannel channel, Owner owner, Function<Transport, @Nullable Session> connected) {
        this.channel = channel;
        this.owner = owner;
        this.connected = connected;
    }

    static void attach(SocketChannel channel, Owner owner, Function<Transport, @Nullable Session> connected) {
        Connection connection = new Connection(channel, owner, connected);
        channel.pipeline().addLast(connection.decoder, connection.encoder, connection);
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        session = connected.apply(this);
        owner.requestSettle();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (session != null) {
            session.received((BgpMessage) message);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        owner.requestSettle();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (session != null && channel.isWritable()) {
            session.writable();
            owner.requestSettle();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        lose("the connection was closed");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
        Throwable cause = thrown instanceof DecoderException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (cause instanceof IOException) {
            lose(Sockets.describe(cause));
        } else if (session != null && cause instanceof BgpException malformed) {
            session.end(malformed.notification(), String.valueOf(malformed.getMessage()));
        } else if (session != null) {
            LOG.error("Internal error on the session with {}", remoteAddress(), cause);
            session.abort(Notification.of(Notification.CEASE, 0), "internal error");
        }
        owner.requestSettle();
    }

    /** A failed write reports here from inside a flush, so the session hears of it afterwards. */
    private void lose(String reason) {
        Session lost = session;
        if (lost != null && !owner.loop().isShuttingDown()) {
            owner.execute(() -> lost.lost(reason));
        }
    }

    @Override
    public IpAddress localAddress() {
        return IpAddress.of(channel.localAddress().getAddress());
    }

    @Override
    public IpAddress remoteAddress() {
        return IpAddress.of(channel.remoteAddress().getAddress());
    }

    @Override
    public void setOptions(CodecOptions inbound, CodecOptions outbound) {
        decoder.setOptions(inbound);
        encoder.setOptions(outbound);
    }

    @Override
    public void send(BgpMessage message) {
        var _ = channel.write(message, channel.voidPromise());
    }

    @Override
    public void send(ByteBuf messages) {
        var _ = channel.write(messages, channel.voidPromise());
    }

    @Override
    public void flush() {
        channel.flush();
    }

    @Override
    public boolean isWritable() {
        return channel.isWritable();
    }

    @Override
    public long sendProgress() {
        ChannelOutboundBuffer waiting = channel.unsafe().outboundBuffer();
        Object head = waiting == null ? null : waiting.current();
        return head == null
                ? -1
                : ((long) System.identityHashCode(head) << 31)
                        + requireNonNull(waiting).currentProgress();
    }

    /** Closing at once with input unread would send a reset, which can overtake the notification. */
    @Override
    public void close() {
        session = null;
        if (channel.isActive()) {
            var _ = channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(_ -> {
                var _ = channel.shutdownOutput();
            });
            owner.timers().after(LINGER, () -> {
                var _ = channel.close();
            });
        }
    }
}
