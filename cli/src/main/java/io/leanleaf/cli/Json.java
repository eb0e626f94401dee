package io.leanleaf.cli;

import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

/** JSON to and from {@link Fields}, on Jackson's streaming layer alone: its data binding takes long to load. */
final class Json {
    /** Several times a full page. */
    private static final long LONGEST_ANSWER = 32 << 20;

    private static final JsonFactory STREAMS = JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .disable(JsonWriteFeature.ESCAPE_FORWARD_SLASHES)
            .build();
    private static final JsonFactory ANSWERS = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxDocumentLength(LONGEST_ANSWER)
                    .build())
            .build();

    private Json() {}

    static Fields read(InputStream in) {
        try (JsonParser parser = ANSWERS.createParser(ObjectReadContext.empty(), in)) {
            parser.nextToken();
            return object(parser);
        }
    }

    /** Hands over each object of an endless stream as soon as it is whole. */
    static void readEach(InputStream in, Consumer<Fields> consumer) {
        try (JsonParser parser =
                STREAMS.createParser(ObjectReadContext.empty(), new InputStreamReader(in, StandardCharsets.UTF_8))) {
            while (parser.nextToken() != null) {
                consumer.accept(object(parser));
            }
        }
    }

    private static Fields object(JsonParser parser) {
        if (!parser.hasToken(JsonToken.START_OBJECT)) {
            throw new StreamReadException(parser, "expected an object");
        }
        Fields fields = new Fields();
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            parser.nextToken();
            fields.put(name, value(parser));
        }
        return fields;
    }

    private static @Nullable Object value(JsonParser parser) {
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(parser);
            case START_ARRAY -> {
                List<@Nullable Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(parser));
                }
                yield items;
            }
            case VALUE_NULL -> null;
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValueExact();
            default -> parser.getString();
        };
    }

    /** One line of ASCII. */
    static String write(Fields fields) {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = STREAMS.createGenerator(ObjectWriteContext.empty(), text)) {
            write(generator, fields);
        }
        return text.toString();
    }

    private static void write(JsonGenerator generator, @Nullable Object value) {
        switch (value) {
            case null -> generator.writeNull();
            case Boolean flag -> generator.writeBoolean(flag);
            case Number number -> generator.writeNumber(number.toString());
            case List<?> items -> {
                generator.writeStartArray();
                items.forEach(item -> write(generator, item));
                generator.writeEndArray();
            }
            case Fields fields -> {
                generator.writeStartObject();
                fields.names().forEach(name -> write(generator.writeName(name), fields.get(name)));
                generator.writeEndObject();
            }
            default -> generator.writeString(value.toString());
        }
    }
}
