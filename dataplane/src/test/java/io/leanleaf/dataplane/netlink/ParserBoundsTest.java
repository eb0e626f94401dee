package io.leanleaf.dataplane.netlink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.dataplane.nft.Element;
import io.leanleaf.dataplane.nft.LoggedFrame;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.rtnetlink.FdbEntry;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rtnetlink.Links;
import io.leanleaf.dataplane.rtnetlink.NextHop;
import io.leanleaf.dataplane.rules.RelayProbe;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Whatever a datagram holds, the parsers stay inside it. */
class ParserBoundsTest {
    private static final int NFLOG_PACKET = 4 << 8;

    @Test
    void whatABatchWritesIsReadBack() {
        Batch batch = new Batch()
                .message(7, 0)
                .putInt(42)
                .string(1, "br100")
                .begin(2)
                .be32(3, 9)
                .u8(4, 5)
                .end();
        batch.message(8, 0);

        List<Message> messages = Message.split(bytesOf(batch));

        assertThat(messages).extracting(Message::type, Message::sequence).containsExactly(tuple(7, 1), tuple(8, 2));
        Attributes attributes = messages.getFirst().attributes(4);
        assertThat(messages.getFirst().u32(0)).isEqualTo(42);
        assertThat(attributes.string(1)).isEqualTo("br100");
        assertThat(attributes.nested(2).be32(3)).isEqualTo(9);
        assertThat(attributes.nested(2).u32(4))
                .as("too short a value is absent")
                .isZero();
        assertThat(attributes.has(3)).isFalse();
    }

    @Test
    void aMessageThatIsCutShortIsLeftOut() {
        byte[] whole = bytesOf(sample(new Random(1)));

        for (int length = 0; length < whole.length; length++) {
            assertThat(Message.split(Arrays.copyOf(whole, length))).isEmpty();
        }
        assertThat(Message.split(whole)).hasSize(1);
    }

    @Test
    void damagedMessagesAreParsedWithoutAnError() {
        Random random = new Random(20_260_101);
        int parsed = 0;
        for (int round = 0; round < 20_000; round++) {
            byte[] datagram = bytesOf(sample(random));
            for (int damage = random.nextInt(6); damage > 0; damage--) {
                datagram[random.nextInt(datagram.length)] = (byte) random.nextInt();
            }
            for (Message message : Message.split(datagram)) {
                assertThatCode(() -> decodeAsEverything(message))
                        .as(() -> HexFormat.of().formatHex(datagram))
                        .doesNotThrowAnyException();
                parsed++;
            }
        }
        assertThat(parsed).isGreaterThan(10_000);
    }

    private static void decodeAsEverything(Message message) {
        Link.decode(message);
        Links.Address.decode(message);
        FdbEntry.decode(message);
        NextHop.decode(message);
        Failure.decode(message, 0);
        Element.decode(message);
        Nftables.concernsUs(message);
        LoggedFrame frame = LoggedFrame.decode(message);
        if (frame != null) {
            frame.source();
            RelayProbe.decode(frame.frame());
        }
    }

    /** A fixed header of one of the real lengths, and attributes of the types that the parsers look for. */
    private static Batch sample(Random random) {
        Batch batch = new Batch().message(NFLOG_PACKET, random.nextInt(0x400));
        for (int words = 1 + random.nextInt(4); words > 0; words--) {
            batch.putInt(random.nextInt());
        }
        addAttributes(batch, random, 3);
        return batch;
    }

    private static void addAttributes(Batch batch, Random random, int depth) {
        for (int count = 1 + random.nextInt(2 * depth + 2); count > 0; count--) {
            int type = 1 + random.nextInt(depth == 3 ? 20 : 5);
            if (depth > 0 && random.nextInt(3) == 0) {
                addAttributes(batch.begin(type), random, depth - 1);
                batch.end();
            } else if (random.nextInt(4) == 0) {
                batch.string(type, random.nextBoolean() ? "vxlan" : "bridge");
            } else {
                byte[] value = new byte[random.nextInt(random.nextBoolean() ? 18 : 64)];
                random.nextBytes(value);
                batch.bytes(type, value);
            }
        }
    }

    private static byte[] bytesOf(Batch batch) {
        return Arrays.copyOf(batch.seal(1), batch.start(batch.size()));
    }
}
