package io.leanleaf.pe.frame;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.EdgePlane;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NeighborParserTest {
    private static final MacAddress HOST = MacAddress.parse("02:00:00:00:00:01");
    private static final IpAddress V4 = IpAddress.parse("10.0.0.1");
    private static final IpAddress V6 = IpAddress.parse("fd00::1");
    private static final String GRATUITOUS =
            "ffffffffffff 020000000001 0806 0001 0800 0604 0001 020000000001 0a000001 000000000000 0a000001";
    private static final String ADVERTISEMENT =
            "333300000001 020000000001 86dd 60000000 0020 3aff fd000000000000000000000000000001"
                    + " ff020000000000000000000000000001 8800 0000 a0000000 fd000000000000000000000000000001 0201 020000000001";

    @Test
    void anAnnouncementClaimsItsAddress() {
        assertThat(parse(bytes(GRATUITOUS))).isEqualTo(new NeighborMessage.Valid(HOST, V4, false, true, null, false));
        assertThat(parse(summed(ADVERTISEMENT)))
                .isEqualTo(new NeighborMessage.Valid(HOST, V6, true, true, null, false));
    }

    @Test
    void aClaimOnBehalfOfAnotherMacIsNotBelieved() {
        assertThat(parse(bytes(GRATUITOUS.replace("0001 020000000001", "0001 020000000002"))))
                .isEqualTo(new NeighborMessage.Valid(HOST, null, false, true, null, false));
        assertThat(parse(summed(ADVERTISEMENT.replace("0201 020000000001", "0201 020000000002"))))
                .isEqualTo(new NeighborMessage.Valid(HOST, null, true, true, null, false));
    }

    @Test
    void aSolicitationClaimsNothing() {
        assertThat(parse(Probes.ask(HOST, V6)))
                .isEqualTo(new NeighborMessage.Valid(EdgePlane.PROBE_MAC, null, false, false, V6, false));
    }

    static Stream<byte[]> malformed() {
        return Stream.of(
                bytes(GRATUITOUS.replace("0604", "0804")),
                bytes(GRATUITOUS.replace("0604 0001", "0604 0009")),
                bytes(GRATUITOUS.replace("0a000001", "e0000001")),
                bytes(ADVERTISEMENT),
                summed(ADVERTISEMENT.replace("3aff", "3afe")),
                summed(ADVERTISEMENT.replace("0201", "0200")),
                summed(ADVERTISEMENT.replace("0201", "0202")));
    }

    @ParameterizedTest
    @MethodSource("malformed")
    void aBrokenFieldIsNoticed(byte[] frame) {
        assertThat(parse(frame)).isInstanceOf(NeighborMessage.Malformed.class);
    }

    static Stream<byte[]> valid() {
        return Stream.of(bytes(GRATUITOUS), summed(ADVERTISEMENT), Probes.ask(HOST, V6));
    }

    @ParameterizedTest
    @MethodSource("valid")
    void everyTruncationIsNoticed(byte[] frame) {
        for (int length = 0; length < frame.length; length++) {
            assertThat(parse(Arrays.copyOf(frame, length))).isInstanceOf(NeighborMessage.Malformed.class);
        }
    }

    @MethodSource("valid")
    @FuzzTest(maxDuration = "10m")
    void fuzz(byte[] frame) {
        if (frame != null && parse(frame) instanceof NeighborMessage.Valid message) {
            assertThat(message.source().isHost()).isTrue();
            assertThat(message.owned() != null
                            && (message.owned().isMulticast() || message.owned().isUnspecified()))
                    .isFalse();
        }
    }

    private static NeighborMessage parse(byte[] frame) {
        return NeighborParser.parse(ByteBuffer.wrap(frame));
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    private static byte[] summed(String hex) {
        byte[] bytes = bytes(hex);
        ByteBuffer frame = ByteBuffer.wrap(bytes);
        frame.putShort(Wire.ICMP_CHECKSUM, (short) ~Wire.icmpSum(frame, bytes.length - Wire.ICMP));
        return bytes;
    }
}
