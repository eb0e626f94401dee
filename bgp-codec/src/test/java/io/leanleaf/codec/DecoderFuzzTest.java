package io.leanleaf.codec;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A target for each decoder. The first octet of an input chooses the session's options. The normal build runs the seeds
 * alone: those drawn here, and any files in {@code DecoderFuzzTestInputs}.
 */
class DecoderFuzzTest {
    private static final int SEEDS = 8;

    @MethodSource("streams")
    @FuzzTest(maxDuration = "10m")
    void framing(byte[] input) {
        ByteBuf in = Unpooled.wrappedBuffer(input);
        if (in.isReadable() && input.length <= CodecOptions.CLASSIC_LENGTH) {
            CodecOptions options = options(in.readByte());
            DecoderContract.check(in.slice(), options);
        }
    }

    @MethodSource("opens")
    @FuzzTest(maxDuration = "10m")
    void open(byte[] input) {
        checkBody(Wire.OPEN, input);
    }

    @MethodSource("updates")
    @FuzzTest(maxDuration = "10m")
    void update(byte[] input) {
        checkBody(Wire.UPDATE, input);
    }

    @MethodSource("notifications")
    @FuzzTest(maxDuration = "10m")
    void notification(byte[] input) {
        checkBody(Wire.NOTIFICATION, input);
    }

    @MethodSource("refreshes")
    @FuzzTest(maxDuration = "10m")
    void routeRefresh(byte[] input) {
        checkBody(Wire.ROUTE_REFRESH, input);
    }

    /** The routes of an MP_UNREACH_NLRI from its family on, so that no mutation has three lengths to get right. */
    @MethodSource("routeLists")
    @FuzzTest(maxDuration = "10m")
    void routes(byte[] input) {
        if (input.length > 0) {
            ByteBuf body = Unpooled.buffer().writeByte(input[0]).writeShort(0).writeShort(input.length + 3);
            body.writeShort(0x900f).writeShort(input.length - 1).writeBytes(input, 1, input.length - 1);
            checkBody(Wire.UPDATE, ByteBufUtil.getBytes(body));
        }
    }

    private static void checkBody(int type, byte[] input) {
        if (input.length > 0 && input.length <= CodecOptions.CLASSIC_LENGTH) {
            ByteBuf message = Unpooled.buffer();
            Wire.beginMessage(message, type);
            Wire.endMessage(message.writeBytes(input, 1, input.length - 1), 0);
            DecoderContract.check(message, options(input[0]));
        }
    }

    private static CodecOptions options(int bits) {
        return new CodecOptions((bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0 ? 65_535 : 4096, (bits & 8) != 0);
    }

    static Stream<byte[]> streams() {
        return seeds(0, (samples, options) -> samples.message(options));
    }

    static Stream<byte[]> opens() {
        return bodies(Open.class);
    }

    static Stream<byte[]> updates() {
        return bodies(Update.class);
    }

    static Stream<byte[]> notifications() {
        return Stream.concat(
                bodies(Notification.class), Stream.of(Hex.bytes("00 0602 02 6869"), Hex.bytes("00 0609 0604 02 c3bc")));
    }

    static Stream<byte[]> refreshes() {
        return bodies(RouteRefresh.class);
    }

    static Stream<byte[]> routeLists() {
        return Stream.concat(
                seeds(Wire.HEADER + 8, (samples, options) -> Update.withdraw(samples.routes(1, 4, options))),
                Stream.of(Hex.bytes("00 000184 00 60 0000fde8 0002fde800000064")));
    }

    private static Stream<byte[]> bodies(Class<? extends BgpMessage> type) {
        return seeds(
                Wire.HEADER,
                (samples, options) -> Stream.generate(() -> samples.message(options))
                        .filter(type::isInstance)
                        .findFirst()
                        .orElseThrow());
    }

    private static Stream<byte[]> seeds(int skipped, BiFunction<Samples, CodecOptions, BgpMessage> draw) {
        Samples samples = new Samples(1);
        return IntStream.range(0, SEEDS).mapToObj(bits -> {
            String hex = Hex.encode(draw.apply(samples, options(bits)), options(bits));
            return Hex.bytes("%02x".formatted(bits) + hex.substring(2 * skipped));
        });
    }
}
