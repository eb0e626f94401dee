package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Update;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Messages of other implementations, against what tshark reads in them. */
class CorpusTest {
    private static final Path CORPUS = Path.of("../../shared/bgp-corpus/messages.jsonl");
    private static final JsonMapper JSON = new JsonMapper();

    @TestFactory
    Stream<DynamicTest> everyMessageDecodesAsExpectedAndSurvivesEncoding() throws IOException {
        if (!Files.exists(CORPUS)) {
            String reason =
                    "skipped: there is no corpus at " + CORPUS.toAbsolutePath().normalize();
            System.err.println("CorpusTest " + reason);
            Assumptions.abort(reason);
        }
        List<String> lines = Files.readAllLines(CORPUS);
        assertThat(lines).isNotEmpty();
        return IntStream.range(0, lines.size())
                .mapToObj(i ->
                        DynamicTest.dynamicTest("line " + (i + 1), () -> check(i + 1, JSON.readTree(lines.get(i)))));
    }

    private static void check(int number, JsonNode line) {
        JsonNode session = line.get("session");
        CodecOptions options = new CodecOptions(
                session.get("four_octet_as").asBoolean(),
                session.get("add_path").asBoolean(),
                4096,
                false);
        String hex = line.get("hex").asString();
        boolean bare = line.at("/expect/attribute_types").toString().equals("[14]");
        BgpMessage message = bare ? completed(hex, options) : Hex.decode(hex, options);
        String encoded = Hex.encode(message, options);
        assertThat(Hex.decode(encoded, options))
                .as("line %d, encoded again", number)
                .isEqualTo(message);

        JsonNode actual = JSON.readTree(JSON.writeValueAsString(CorpusView.of(message)));
        for (Map.Entry<String, JsonNode> expected : line.get("expect").properties()) {
            String where = "line " + number + ", " + expected.getKey();
            switch (expected.getKey()) {
                case "note" -> {}
                case "attribute_types" ->
                    checkAttributeTypes(
                            where,
                            expected.getValue(),
                            encoded,
                            bare || ((Update) message).announced().isEmpty());
                default ->
                    assertThat((Object) actual.path(expected.getKey()))
                            .as(where)
                            .isEqualTo(withoutUnknownFields(expected.getValue()));
            }
        }
    }

    /**
     * Some test vectors announce routes with no other attribute, which RFC 7606 §3d makes a withdrawal. Their values are
     * compared once they have an ORIGIN and an AS_PATH.
     */
    private static Update completed(String hex, CodecOptions options) {
        Update asItIs = (Update) Hex.decode(hex, options);
        Update completed =
                (Update) Hex.decode(Hex.update(hex.substring(2 * (Wire.HEADER + 4)), "40010100 400200"), options);
        assertThat(asItIs.problems()).containsExactly("ORIGIN is missing", "AS_PATH is missing");
        assertThat(asItIs.withdrawn()).isEqualTo(completed.announced());
        return completed;
    }

    /** Of a route type above 5, the codec knows only the type and the octets. */
    private static JsonNode withoutUnknownFields(JsonNode expected) {
        for (JsonNode route : expected) {
            if (route.path("route_type").asInt(0) > PrefixRoute.TYPE) {
                route.asObject().retain("route_type", "length", "rd", "rd_hex");
            }
        }
        return expected;
    }

    /** The order is not kept. Nor are ORIGIN and AS_PATH of a withdrawal, where they have the defaults. */
    private static void checkAttributeTypes(
            String where, JsonNode expected, String encoded, boolean defaultsMayDiffer) {
        Set<Integer> wanted = expected.valueStream().map(JsonNode::asInt).collect(Collectors.toSet());
        Set<Integer> written = new HashSet<>();
        ByteBuf in = Unpooled.wrappedBuffer(Hex.bytes(encoded)).skipBytes(19);
        ByteBuf attributes = in.skipBytes(in.readUnsignedShort()).readSlice(in.readUnsignedShort());
        while (attributes.isReadable()) {
            boolean longLength = (attributes.readByte() & 0x10) != 0;
            written.add((int) attributes.readUnsignedByte());
            attributes.skipBytes(longLength ? attributes.readUnsignedShort() : attributes.readUnsignedByte());
        }
        if (defaultsMayDiffer) {
            Stream.of(wanted, written).forEach(types -> types.removeAll(Set.of(1, 2)));
        }
        assertThat(written).as(where).isEqualTo(wanted);
    }
}
