package io.leanleaf.speaker.bfd;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.util.Random;

class ControlPacketFuzzTest {
    @FuzzTest(maxDuration = "10m")
    void whatIsAcceptedSurvivesEncodingAndCannotStallASession(byte[] datagram) {
        ControlPacket packet = ControlPacket.decode(ByteBuffer.wrap(datagram));
        if (packet == null) {
            return;
        }
        ByteBuffer again = ByteBuffer.allocate(ControlPacket.LENGTH);
        packet.encode(again);
        assertThat(ControlPacket.decode(again.flip())).isEqualTo(packet);

        BfdSession session = new BfdSession(2, new BfdTiming(300_000, 3), new Random(1), _ -> {});
        session.start(0);
        session.receive(packet, 1);
        long due = session.due();
        session.advance(due);
        assertThat(session.due()).isGreaterThan(due);
    }
}
