package io.leanleaf.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.service.FakeNode;
import io.leanleaf.service.Running;
import io.leanleaf.service.node.DrainRequest;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

class ApiTest {
    private static final String JSON = "Content-Type: application/json";

    private static Running api;

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException {
        api = new Running(Files.writeString(directory.resolve("pe.yaml"), Running.CONFIG));
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @BeforeEach
    void forget() {
        api.node.calls.clear();
    }

    @Test
    void pagesGiveEveryRowOnce() {
        List<Long> seen = new ArrayList<>();
        List<Integer> sizes = new ArrayList<>();
        for (String next = "0"; next != null; ) {
            JsonNode page = api.get("/api/v1/macs?offset=" + next).json();
            page.get("items").forEach(row -> seen.add(row.get("sequence").asLong()));
            sizes.add(page.get("items").size());
            next = page.get("next").isNull() ? null : page.get("next").asString();
        }

        assertThat(sizes).containsExactly(1000, 1000, 500);
        assertThat(seen).isEqualTo(LongStream.range(0, FakeNode.MACS).boxed().toList());
        assertThat(api.get("/api/v1/macs?limit=2500").json().get("next").isNull())
                .isTrue();
    }

    @Test
    void filtersReachTheNodeAndTheCarrierIsCalledInterface() {
        String body = api.get("/api/v1/macs?vpn=a%20b&peer=192.0.2.9&mac=0200.0000.0001&ip=2001:db8::1&limit=1")
                .body();

        assertThat(body).contains("\"interface\":\"eth1\"").doesNotContain("carrier");
        assertThat(api.node.calls)
                .containsExactly(new Query(
                        "a b",
                        IpAddress.parse("192.0.2.9"),
                        MacAddress.parse("02:00:00:00:00:01"),
                        IpAddress.parse("2001:db8::1"),
                        0));
    }

    @Test
    void peersAndVpnsAreFiltered() {
        assertThat(api.get("/api/v1/peers?peer=2001:DB8:0::1").json().findValuesAsString("address"))
                .containsExactly("2001:db8::1");
        assertThat(api.get("/api/v1/vpns?vpn=100").json().findValuesAsString("name"))
                .containsExactly("blue");
    }

    @Test
    void timesAreIso8601() {
        assertThat(api.get("/api/v1/locate?mac=02-00-00-00-00-01").body())
                .contains("\"since\":\"1970-01-01T00:00:00Z\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET  | /api/v1/macs?limit=10001 |                             | 400 | 1 to 10000
            GET  | /api/v1/macs?offset=-1   |                             | 400 | offset
            GET  | /api/v1/macs?mac=blue    |                             | 400 | not a MAC
            GET  | /api/v1/macs?vnp=1       |                             | 400 | vnp
            GET  | /api/v1/macs?vpn=1&vpn=2 |                             | 400 | twice
            GET  | /api/v1/locate           |                             | 400 | mac or ip
            GET  | /api/v1/vpns?vpn=red     |                             | 404 | red
            GET  | /api/v2                  |                             | 404 | openapi
            GET  | /api/v1/withdraw         |                             | 405 | POST
            GET  | /api/v1/routes           |                             | 500 | its log
            POST | /api/v1/withdraw         | {}                          | 400 | exactly one
            POST | /api/v1/withdraw         | {"all":true,"customer":1}   | 400 | exactly one
            POST | /api/v1/withdraw         | {"all":true,"vnp":"blue"}   | 400 | vnp
            POST | /api/v1/withdraw?vpn=100 | {"all":true}                | 400 | body
            POST | /api/v1/withdraw         | {"customer":1.5}            | 400 | customer
            POST | /api/v1/withdraw         | {"all":true                 | 400 | not JSON
            POST | /api/v1/withdraw         | []                          | 400 | object
            POST | /api/v1/restore          | {"all":true}                | 409 | nothing is withdrawn
            """)
    void errorsAreProblemDetails(String method, String path, String body, int status, String detail) {
        Running.Answer answer = api.send(method, path, Objects.toString(body, ""), JSON);

        assertThat(answer.status()).isEqualTo(status);
        assertThat(answer.type()).isEqualTo("application/problem+json");
        assertThat(answer.json().get("status").asInt()).isEqualTo(status);
        assertThat(answer.json().get("detail").asString()).contains(detail);
        assertThat(api.node.calls).isEmpty();
    }

    @Test
    void aHugeBodyIsRefused() {
        assertThat(api.post("/api/v1/unfreeze", " ".repeat(ChangeHandlers.MAX_BODY) + "{}")
                        .status())
                .isEqualTo(413);
    }

    @Test
    void changesReachTheNode() {
        assertThat(api.post(
                                "/api/v1/withdraw",
                                "{\"customer\":7,\"interface\":null,\"all\":false,\"vpn\":100,\"to\":\"192.0.2.2\"}")
                        .body())
                .isEqualTo("{\"message\":\"withdrawn\"}\n");
        assertThat(api.post("/api/v1/unfreeze", "{}").body()).contains("thawed");
        assertThat(api.node.calls)
                .containsExactly(new DrainRequest(7L, null, false, "100", IpAddress.parse("192.0.2.2")), Query.ALL);
    }

    @Test
    void aWebPageChangesNothing() {
        String all = "{\"all\":true}";

        assertThat(api.send("POST", "/api/v1/withdraw", all, "Content-Type: text/plain")
                        .status())
                .isEqualTo(415);
        assertThat(api.send("POST", "/api/v1/withdraw", all).status()).isEqualTo(415);
        assertThat(api.send("POST", "/api/v1/withdraw", all, JSON, "Origin: http://page.example")
                        .status())
                .isEqualTo(403);
        assertThat(api.send("POST", "/api/v1/withdraw", all, JSON, "Host: 127.0.0.1.page.example")
                        .status())
                .isEqualTo(403);
        assertThat(api.get("/api/v1/macs", "Host: page.example:8179").status()).isEqualTo(403);
        assertThat(api.node.calls).isEmpty();
        assertThat(api.send("POST", "/api/v1/withdraw", all, JSON, "Host: localhost:8179")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void readinessFollowsTheNodeAtOnce() {
        api.node.unreadiness = List.of("no relay");
        Running.Answer unready = api.get("/actuator/health/readiness");
        int live = api.get("/actuator/health/liveness").status();
        api.node.unreadiness = List.of();

        assertThat(unready.status()).isEqualTo(503);
        assertThat(unready.body()).contains("DOWN", "no relay");
        assertThat(live).isEqualTo(200);
        assertThat(api.get("/actuator/health/readiness").body()).isEqualTo("{\"status\":\"UP\"}\n");
    }

    @Test
    void aScrapeReadsValuesOnTheOwner() {
        api.node.onOwner(() -> api.node.telemetry.observe(Metric.ROUTES, () -> FakeNode.owned(42)));

        assertThat(api.get("/actuator/prometheus").body())
                .contains("leanleaf_bgp_routes{role=\"pe\"} 42.0", "jvm_memory_used_bytes{");
    }

    @Test
    void eventsArriveAsTheyHappenAndAreFiltered() throws IOException {
        try (Socket socket = api.open("GET", "/api/v1/events?vpn=100", "")) {
            BufferedReader lines =
                    new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
            assertThat(lines.lines().takeWhile(line -> !line.isEmpty()))
                    .anyMatch(line -> line.endsWith("application/x-ndjson"));

            api.node.onOwner(() -> List.of("red", "blue")
                    .forEach(vpn -> api.node.telemetry.publish(() ->
                            new NodeEvent(NodeEvent.Kind.NEW_SOURCE, vpn, null, new MacAddress(1), null, "on\nh1"))));

            assertThat(lines.lines()
                            .filter(line -> line.startsWith("{"))
                            .findFirst()
                            .orElseThrow())
                    .contains(
                            "\"kind\":\"new-source\"", "\"vpn\":\"blue\"", "\"mac\":\"00:00:00:00:00:01\"", "on\\nh1");
        }
    }

    @Test
    void theDescriptionHasExactlyTheRoutes() {
        Map<String, Map<String, Map<String, Object>>> description =
                new Yaml().load(api.get("/api/v1/openapi.yaml").body());
        List<String> described = new ArrayList<>();
        description
                .get("paths")
                .forEach((path, methods) -> methods.keySet()
                        .forEach(method -> described.add(method.toUpperCase(Locale.ROOT) + " " + path)));

        assertThat(new Routes(api.node, null, null, null).all())
                .extracting(route -> route.method() + " " + route.path())
                .containsExactlyInAnyOrderElementsOf(described);
    }

    @Test
    void theDescriptionHasTheFieldsOfEveryRow() {
        Map<String, Map<String, Map<String, Map<String, Map<String, Object>>>>> description =
                new Yaml().load(api.get("/api/v1/openapi.yaml").body());

        assertThat(Rows.class.getDeclaredClasses())
                .isNotEmpty()
                .allSatisfy(row -> assertThat(description
                                .get("components")
                                .get("schemas")
                                .get(row.getSimpleName())
                                .get("properties")
                                .keySet())
                        .containsExactlyElementsOf(Stream.of(row.getRecordComponents())
                                .map(field -> field.getName().replace("carrier", "interface"))
                                .toList()));
    }
}
