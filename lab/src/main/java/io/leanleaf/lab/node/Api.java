package io.leanleaf.lab.node;

import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.service.node.Metric;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A daemon's HTTP API, on the loopback of its namespace. A failure to connect is an {@link UncheckedIOException}. */
public final class Api {
    public record Response(int status, String body) {}

    private static final String BASE = "http://127.0.0.1:8179";
    private static final int PAGE = 10_000;
    private static final JsonMapper ROWS = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .build();

    private final Namespace namespace;

    Api(Namespace namespace) {
        this.namespace = namespace;
    }

    public Response get(String path) {
        return request("GET", path, "");
    }

    public Response post(String path, String json) {
        return request("POST", path, json);
    }

    /** All rows of a listing. {@code filter} is a query string, such as {@code vpn=100}. */
    public <T> List<T> rows(String listing, String filter, Class<T> type) {
        List<T> rows = new ArrayList<>();
        for (int offset = 0; rows.size() == offset; offset += PAGE) {
            String path = "/api/v1/" + listing + "?offset=" + offset + "&limit=" + PAGE
                    + (filter.isEmpty() ? "" : "&" + filter);
            JsonNode page = ROWS.readTree(bodyOf(path));
            (page.isArray() ? page : page.path("items")).forEach(row -> rows.add(ROWS.treeToValue(row, type)));
        }
        return rows;
    }

    /** The sum of a metric's series that have all the labels, each written {@code name=value}. A timer gives its count. */
    public double metric(Metric metric, String... labels) {
        String name = metric.meterName().replace('.', '_')
                + switch (metric.type()) {
                    case COUNTER -> "_total";
                    case TIMER -> "_seconds_count";
                    case GAUGE -> "";
                };
        return bodyOf("/actuator/prometheus")
                .lines()
                .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
                .filter(line -> Stream.of(labels).allMatch(label -> line.contains(label.replace("=", "=\"") + '"')))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    private String bodyOf(String path) {
        Response response = get(path);
        if (response.status() != HttpURLConnection.HTTP_OK) {
            throw new UncheckedIOException(new IOException(namespace + " answered " + path + " with " + response));
        }
        return response.body();
    }

    private Response request(String method, String path, String json) {
        return namespace.call(() -> {
            var connection = (HttpURLConnection) URI.create(BASE + path).toURL().openConnection(Proxy.NO_PROXY);
            try {
                // Every daemon has the same URL, so a pooled connection could lead to another namespace.
                connection.setRequestProperty("Connection", "close");
                connection.setRequestProperty("Accept", "*/*");
                connection.setRequestMethod(method);
                connection.setConnectTimeout((int) Wait.DEADLINE.toMillis());
                connection.setReadTimeout((int) Wait.DEADLINE.toMillis());
                if (!json.isEmpty()) {
                    connection.setRequestProperty("Content-Type", "application/json");
                    connection.setDoOutput(true);
                    connection.getOutputStream().write(json.getBytes(StandardCharsets.UTF_8));
                }
                int status = connection.getResponseCode();
                var body = status < HttpURLConnection.HTTP_BAD_REQUEST
                        ? connection.getInputStream()
                        : connection.getErrorStream();
                return new Response(
                        status, body == null ? "" : new String(body.readAllBytes(), StandardCharsets.UTF_8));
            } finally {
                connection.disconnect();
            }
        });
    }
}
