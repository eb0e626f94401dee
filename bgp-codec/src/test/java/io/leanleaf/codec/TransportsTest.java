package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.Update;
import io.leanleaf.codec.mina.BgpCodecFactory;
import io.leanleaf.codec.netty.BgpFrameDecoder;
import io.leanleaf.codec.netty.BgpFrameEncoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.mina.core.buffer.IoBuffer;
import org.apache.mina.core.filterchain.IoFilterAdapter;
import org.apache.mina.core.service.DefaultTransportMetadata;
import org.apache.mina.core.service.IoHandlerAdapter;
import org.apache.mina.core.session.DummySession;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.core.session.IoSessionConfig;
import org.apache.mina.core.write.WriteRequest;
import org.apache.mina.filter.codec.ProtocolCodecFilter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The Netty handlers and the MINA factory must behave alike, however the stream is cut. */
class TransportsTest {
    private static final CodecOptions AGREED = new CodecOptions(false, true, CodecOptions.EXTENDED_LENGTH, false);
    private static final Open OPEN = Open.of(65_000, 90, IpAddress.v4(1), List.of());

    static Stream<Arguments> cuts() {
        return IntStream.of(1, 7, 19, 20, 1460, Integer.MAX_VALUE)
                .boxed()
                .flatMap(size -> Stream.of(Arguments.of(new NettyEnd(), size), Arguments.of(new MinaEnd(), size)));
    }

    @ParameterizedTest
    @MethodSource("cuts")
    void readsEveryMessageWithTheOptionsThatTheOpenSet(End end, int size) {
        Samples samples = new Samples(2);
        List<BgpMessage> messages = new ArrayList<>(List.of(OPEN, Update.withdraw(samples.routes(200, 200, AGREED))));
        messages.addAll(samples.list(20, 20, () -> samples.message(AGREED)));
        end.feed(messages.stream().map(message -> Hex.encode(message, AGREED)).collect(Collectors.joining()), size);
        assertThat(end.seen).isEqualTo(messages);
    }

    @ParameterizedTest
    @MethodSource("cuts")
    void deliversWhatCameBeforeAnErrorAndNothingAfter(End end, int size) {
        String keepalive = Hex.message(4, "");
        end.feed(keepalive + Hex.message(2, "00050000") + keepalive, size);
        end.feed(keepalive, size);
        assertThat(end.seen).containsExactly(Keepalive.INSTANCE, "error: UPDATE error (malformed attribute list)");
    }

    static Stream<End> ends() {
        return Stream.of(new NettyEnd(), new MinaEnd());
    }

    @ParameterizedTest
    @MethodSource("ends")
    void writesWithTheOptionsOfTheSession(End end) {
        Update update = Update.withdraw(new Samples(3).routes(1, 1, AGREED));
        assertThat(end.write(update)).isEqualTo(Hex.encode(update, CodecOptions.DEFAULT));
        end.agree();
        assertThat(end.write(update)).isEqualTo(Hex.encode(update, AGREED));
    }

    abstract static class End {
        final List<Object> seen = new ArrayList<>();

        abstract void receive(byte[] bytes);

        abstract String write(BgpMessage message);

        abstract void agree();

        void feed(String hex, int size) {
            ByteBuf stream = Unpooled.wrappedBuffer(Hex.bytes(hex));
            while (stream.isReadable()) {
                receive(ByteBufUtil.getBytes(stream.readSlice(Math.min(size, stream.readableBytes()))));
            }
        }

        void onMessage(Object message) {
            seen.add(message);
            if (message instanceof Open) {
                agree();
            }
        }

        void onError(Throwable wrapper) {
            seen.add("error: "
                    + ((BgpException) wrapper.getCause()).notification().describe());
        }
    }

    static final class NettyEnd extends End {
        private final BgpFrameDecoder decoder = new BgpFrameDecoder();
        private final BgpFrameEncoder encoder = new BgpFrameEncoder();
        private final EmbeddedChannel channel =
                new EmbeddedChannel(decoder, encoder, new ChannelInboundHandlerAdapter() {
                    @Override
                    public void channelRead(ChannelHandlerContext context, Object message) {
                        onMessage(message);
                    }

                    @Override
                    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                        onError(cause);
                    }
                });

        @Override
        void receive(byte[] bytes) {
            channel.writeInbound(Unpooled.wrappedBuffer(bytes));
        }

        @Override
        String write(BgpMessage message) {
            channel.writeOutbound(message);
            ByteBuf written = channel.readOutbound();
            String hex = ByteBufUtil.hexDump(written);
            written.release();
            return hex;
        }

        @Override
        void agree() {
            decoder.setOptions(AGREED);
            encoder.setOptions(AGREED);
        }
    }

    static final class MinaEnd extends End {
        private final DummySession session = new DummySession();
        private String written;

        MinaEnd() {
            session.setTransportMetadata(new DefaultTransportMetadata(
                    "test", "stream", false, true, SocketAddress.class, IoSessionConfig.class, Object.class));
            session.getFilterChain().addLast("wire", new IoFilterAdapter() {
                @Override
                public void filterWrite(NextFilter next, IoSession ignored, WriteRequest request) {
                    written = ByteBufUtil.hexDump(Unpooled.wrappedBuffer(((IoBuffer) request.getMessage()).buf()));
                }
            });
            session.getFilterChain().addLast("codec", new ProtocolCodecFilter(new BgpCodecFactory()));
            session.setHandler(new IoHandlerAdapter() {
                @Override
                public void messageReceived(IoSession ignored, Object message) {
                    onMessage(message);
                }

                @Override
                public void exceptionCaught(IoSession ignored, Throwable cause) {
                    onError(cause);
                }
            });
        }

        @Override
        void receive(byte[] bytes) {
            session.getFilterChain().fireMessageReceived(IoBuffer.wrap(bytes));
        }

        @Override
        String write(BgpMessage message) {
            session.write(message);
            return written;
        }

        @Override
        void agree() {
            BgpCodecFactory.setOptions(session, AGREED, AGREED);
        }
    }
}
