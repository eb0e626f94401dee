package io.leanleaf.speaker.bfd;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlPacketTest {
    private static ByteBuffer bytes(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    @Test
    void matchesTheWireInBothDirections() {
        String hex = "23e00518 00000001 fffffffe 000493e0 ffffffff 00000000";
        ControlPacket packet = new ControlPacket(3, BfdState.UP, ControlPacket.POLL, 5, 1, -2, 300_000, 0xffffffffL);
        ByteBuffer out = ByteBuffer.allocate(ControlPacket.LENGTH);
        packet.encode(out);
        assertThat(out.array()).isEqualTo(bytes(hex).array());
        assertThat(ControlPacket.decode(bytes(hex))).isEqualTo(packet);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "short, 20c00318 00000001 00000002 000493e0 000493e0 000000",
        "version 2, 40c00318 00000001 00000002 000493e0 000493e0 00000000",
        "length too small, 20c00317 00000001 00000002 000493e0 000493e0 00000000",
        "length beyond the datagram, 20c00319 00000001 00000002 000493e0 000493e0 00000000",
        "no multiplier, 20c00018 00000001 00000002 000493e0 000493e0 00000000",
        "multipoint, 20c10318 00000001 00000002 000493e0 000493e0 00000000",
        "authenticated, 20c4031c 00000001 00000002 000493e0 000493e0 00000000 01040178",
        "nameless sender, 20c00318 00000000 00000002 000493e0 000493e0 00000000",
        "up without our name, 20c00318 00000001 00000000 000493e0 000493e0 00000000",
        "init without our name, 20800318 00000001 00000000 000493e0 000493e0 00000000"
    })
    void discards(String name, String hex) {
        assertThat(ControlPacket.decode(bytes(hex))).as(name).isNull();
    }
}
