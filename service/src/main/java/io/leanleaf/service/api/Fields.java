package io.leanleaf.service.api;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.service.config.Values;
import io.leanleaf.service.node.Query;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.web.reactive.function.server.ServerRequest;

/** The query parameters or the JSON members of a request. An unknown one is refused, since it may be a misspelt filter. */
final class Fields {
    private final Map<String, String> values;

    Fields(Map<String, String> values, List<String> allowed) {
        this.values = values;
        for (String name : values.keySet()) {
            if (!allowed.contains(name)) {
                throw Problem.badRequest("'" + name + "' is not known here; allowed: "
                        + (allowed.isEmpty() ? "nothing" : String.join(", ", allowed)));
            }
        }
    }

    static Fields ofQuery(ServerRequest request, List<String> allowed) {
        Map<String, String> values = new LinkedHashMap<>();
        request.queryParams().forEach((name, given) -> {
            if (given.size() > 1) {
                throw Problem.badRequest(name + ": given twice");
            }
            values.put(name, Objects.toString(given.getFirst(), ""));
        });
        return new Fields(values, allowed);
    }

    <T> Optional<T> find(String name, Function<String, T> parser) {
        try {
            return Optional.ofNullable(values.get(name)).map(parser);
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest(name + ": " + e.getMessage());
        }
    }

    Query query() {
        return new Query(
                values.get("vpn"),
                find("peer", IpAddress::parse).orElse(null),
                find("mac", MacAddress::parse).orElse(null),
                find("ip", IpAddress::parse).orElse(null),
                find("offset", text -> Values.number(text, 0, Integer.MAX_VALUE))
                        .orElse(0L));
    }
}
