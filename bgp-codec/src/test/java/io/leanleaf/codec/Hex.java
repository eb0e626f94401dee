package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Notification;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.HexFormat;

/** Messages written as hex, in which white space means nothing. */
final class Hex {
    static final String MARKER = "ff".repeat(16);

    private Hex() {}

    static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
    }

    static Octets octets(String hex) {
        return Octets.of(bytes(hex));
    }

    static String message(int type, String body) {
        return MARKER + "%04x%02x".formatted(19 + bytes(body).length, type) + octets(body);
    }

    /** With a length of two octets before it. */
    static String sized(String hex) {
        return "%04x".formatted(bytes(hex).length) + hex;
    }

    static String update(String... attributes) {
        return message(2, "0000" + sized(String.join("", attributes)));
    }

    static BgpMessage decode(String hex) {
        return decode(hex, CodecOptions.DEFAULT);
    }

    /** The hex is exactly one message. */
    static BgpMessage decode(String hex, CodecOptions options) {
        ByteBuf in = Unpooled.wrappedBuffer(bytes(hex));
        BgpMessage message = MessageDecoder.decode(in, options);
        assertThat(in.readableBytes()).as("octets left over").isZero();
        return message;
    }

    static String encode(BgpMessage message, CodecOptions options) {
        ByteBuf out = Unpooled.buffer();
        MessageEncoder.encode(message, out, options);
        return ByteBufUtil.hexDump(out);
    }

    static void assertBothWays(String hex, BgpMessage message) {
        assertBothWays(hex, message, CodecOptions.DEFAULT);
    }

    static void assertBothWays(String hex, BgpMessage message, CodecOptions options) {
        assertThat(decode(hex, options)).isEqualTo(message);
        assertThat(encode(message, options)).isEqualTo(hex);
    }

    /** What the peer is told about a message that ends the session. */
    static Notification refusal(String hex) {
        return org.junit.jupiter.api.Assertions.assertThrows(BgpException.class, () -> decode(hex))
                .notification();
    }
}
