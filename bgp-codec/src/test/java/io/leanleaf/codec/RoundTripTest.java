package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RoundTripTest {
    @Property(tries = 1000, seed = "4271")
    void aMessageComesBackAsItWas(@ForAll long seed) {
        Samples samples = new Samples(seed);
        CodecOptions options = samples.options(CodecOptions.CLASSIC_LENGTH);
        BgpMessage message = samples.message(options);
        ByteBuf buffer = Unpooled.buffer();
        MessageEncoder.encode(message, buffer, options);
        assertThat(MessageDecoder.decode(buffer, options)).isEqualTo(message);
        assertThat(buffer.isReadable()).isFalse();
    }

    @Property(tries = 3000, seed = "7606")
    void aDamagedMessageIsReadOrRefusedInGoodOrder(@ForAll long seed) {
        Samples samples = new Samples(seed);
        CodecOptions options = samples.options(CodecOptions.CLASSIC_LENGTH);
        ByteBuf buffer = Unpooled.buffer();
        MessageEncoder.encode(samples.message(options), buffer, options);
        Random random = new Random(~seed);
        for (int hits = random.nextInt(1, 4); hits > 0; hits--) {
            buffer.setByte(random.nextInt(Wire.MARKER, buffer.writerIndex()), random.nextInt());
        }
        DecoderContract.check(buffer, options);
    }

    @Property(tries = 60, seed = "8654")
    void thePackerFillsMessagesAndLosesNothing(@ForAll long seed, @ForAll boolean extended, @ForAll boolean announce) {
        Samples samples = new Samples(seed);
        CodecOptions options = samples.options(extended ? CodecOptions.EXTENDED_LENGTH : CodecOptions.CLASSIC_LENGTH);
        PathAttributes attributes = samples.attributes();
        List<Nlri> routes = samples.routes(1, 4000, options);
        ByteBuf buffer = Unpooled.buffer();
        UpdatePacker packer = new UpdatePacker(buffer, options);
        assertThat(packer.announce(attributes)).isTrue();
        if (!announce) {
            packer.withdraw();
        }
        routes.stream().map(Nlri.Evpn.class::cast).forEach(nlri -> packer.add(nlri.route(), nlri.pathId()));
        packer.finish();

        List<Nlri> read = new ArrayList<>();
        while (buffer.isReadable()) {
            int start = buffer.readerIndex();
            Update update = (Update) MessageDecoder.decode(buffer, options);
            assertThat(update.attributes()).isEqualTo(announce ? attributes : PathAttributes.NONE);
            read.addAll(announce ? update.announced() : update.withdrawn());
            if (buffer.isReadable()) {
                assertThat(buffer.readerIndex() - start).isGreaterThan(options.maxLength() - EvpnCodec.MAX_LENGTH - 4);
            }
        }
        assertThat(read).isEqualTo(routes);
    }
}
