package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/** What must hold for any input: it is refused with a NOTIFICATION that can be sent, or read as something stable. */
final class DecoderContract {
    private DecoderContract() {}

    static void check(ByteBuf in, CodecOptions options) {
        BgpMessage message;
        try {
            message = MessageDecoder.decode(in, options);
        } catch (BgpException e) {
            assertSurvives(e.notification().asHardReset(), CodecOptions.DEFAULT);
            return;
        }
        // Two-octet sessions cannot carry every path that they can produce, and our encoding may be longer.
        CodecOptions roomy =
                new CodecOptions(true, options.addPath(), CodecOptions.EXTENDED_LENGTH, options.external());
        switch (message) {
            case null -> assertThat(in.readerIndex()).isZero();
            case RouteRefresh refresh
            when refresh.problem() != null -> assertThat(refresh.orfs()).isEmpty();
            case Update update
            when !update.problems().isEmpty() ->
                assertSurvives(Update.announce(update.attributes(), update.announced()), roomy);
            case Notification notification -> {
                assertThat(notification.describe().chars().noneMatch(Character::isISOControl))
                        .isTrue();
                assertSurvives(notification, roomy);
            }
            default -> assertSurvives(message, roomy);
        }
    }

    private static void assertSurvives(BgpMessage message, CodecOptions options) {
        ByteBuf buffer = Unpooled.buffer();
        MessageEncoder.encode(message, buffer, options);
        assertThat(MessageDecoder.decode(buffer, options)).isEqualTo(message);
    }
}
