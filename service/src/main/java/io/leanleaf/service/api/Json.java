package io.leanleaf.service.api;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** JSON in and out. Jackson is slow to load, and does so only when this class is first used. */
final class Json {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private Json() {}

    static byte[] line(Object value) {
        return (MAPPER.writeValueAsString(value) + "\n").getBytes(StandardCharsets.UTF_8);
    }

    static Mono<ServerResponse> ok(Object value) {
        return answer(HttpStatus.OK, value);
    }

    static Mono<ServerResponse> answer(HttpStatus status, Object value) {
        return ServerResponse.status(status)
                .contentType(MediaType.APPLICATION_JSON)
                .bodyValue(line(value));
    }

    /** The members of a flat object as text, without those that are null. */
    static Map<String, String> members(byte[] body) {
        JsonNode object;
        try {
            object = MAPPER.readTree(body);
        } catch (JacksonException e) {
            throw Problem.badRequest("the body is not JSON: " + e.getOriginalMessage());
        }
        if (!object.isObject()) {
            throw Problem.badRequest("the body must be a JSON object");
        }
        Map<String, String> members = new LinkedHashMap<>();
        object.forEachEntry((name, value) -> {
            if (value.isContainer()) {
                throw Problem.badRequest(name + ": takes a single value");
            } else if (!value.isNull()) {
                members.put(name, value.asString());
            }
        });
        return members;
    }
}
