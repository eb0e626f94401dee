package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Notification;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderTest {
    @Test
    void keepalive() {
        Hex.assertBothWays(Hex.MARKER + "001304", Keepalive.INSTANCE);
    }

    @ParameterizedTest
    @CsvSource({
        "001204, 2, 0012",
        "001404, 2, 0014",
        "001c01, 2, 001c",
        "001602, 2, 0016",
        "001403, 2, 0014",
        "001605, 2, 0016",
        "100102, 2, 1001",
        "000002, 2, 0000",
        "001300, 3, 00",
        "001306, 3, 06"
    })
    void aBadHeaderIsRefusedWithoutWaitingForTheBody(String lengthAndType, int subcode, String data) {
        assertThat(Hex.refusal(Hex.MARKER + lengthAndType)).isEqualTo(new Notification(1, subcode, Hex.octets(data)));
    }

    @Test
    void theMarkerIsAllOnes() {
        assertThat(Hex.refusal("ff".repeat(15) + "fe001304")).isEqualTo(Notification.of(1, 1));
    }

    @Test
    void aPartOfAMessageIsLeftInTheBuffer() {
        byte[] message = Hex.bytes(Hex.message(5, "00190046"));
        for (int length = 0; length < message.length; length++) {
            ByteBuf in = Unpooled.wrappedBuffer(message, 0, length);
            assertThat(MessageDecoder.decode(in, CodecOptions.DEFAULT)).isNull();
            assertThat(in.readableBytes()).isEqualTo(length);
        }
    }

    @Test
    void anExtendedMessageNeedsTheAgreementAndIsNeverAnOpen() {
        CodecOptions extended = new CodecOptions(true, false, 65_535, false);
        Notification longest = new Notification(6, 0, Octets.of(new byte[65_535 - 21]));
        Hex.assertBothWays(Hex.MARKER + "ffff030600" + longest.data(), longest, extended);
        assertThatThrownBy(() -> Hex.decode(Hex.MARKER + "100101", extended)).isInstanceOf(BgpException.class);

        ByteBuf out = Unpooled.buffer().writeByte(7);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MessageEncoder.encode(longest, out, CodecOptions.DEFAULT))
                .withMessageContaining("4096");
        assertThat(out.readableBytes()).isOne();
        assertThatIllegalArgumentException().isThrownBy(() -> new CodecOptions(true, false, 65_536, false));
    }

    @Test
    void aFullBufferKeepsNoHalfMessage() {
        ByteBuf out = Unpooled.buffer(20, 20);
        assertThatThrownBy(() -> MessageEncoder.encode(Notification.of(6, 0), out, CodecOptions.DEFAULT))
                .isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(out.readableBytes()).isZero();
    }
}
