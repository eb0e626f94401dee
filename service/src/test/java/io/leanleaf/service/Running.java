package io.leanleaf.service;

import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Sources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A service around a {@link FakeNode}, on a free port of loopback. */
public final class Running implements AutoCloseable {
    public static final String CONFIG = """
            leanleaf:
              asn: 65000
              router-id: 192.0.2.1
              bgp: { reflectors: [192.0.2.101] }
              vpns:
                - { name: blue, vni: 100 }
            """;

    public record Answer(int status, String type, String body) {
        public JsonNode json() {
            return JsonMapper.shared().readTree(body);
        }
    }

    public final Service service;
    public FakeNode node;

    public Running(Path file) {
        service = Service.start(
                Role.PE,
                (settings, telemetry) -> node = new FakeNode(settings, telemetry),
                new Sources(file, Map.of("server.port", "0", "logging.level.root", "off"), Map.of(), Map.of()));
    }

    public String url() {
        return "http://127.0.0.1:" + service.apiPort();
    }

    public Answer get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    public Answer post(String path, String json) {
        return send("POST", path, json, "Content-Type: application/json");
    }

    /** By hand, because the JDK's clients will not set Host or Origin. */
    public Socket open(String method, String path, String body, String... headers) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), service.apiPort());
        socket.setSoTimeout(20_000);
        String head = Stream.concat(
                        Stream.of(method + " " + path + " HTTP/1.0", "Content-Length: " + body.length()),
                        Stream.of(headers))
                .collect(Collectors.joining("\r\n"));
        socket.getOutputStream().write((head + "\r\n\r\n" + body).getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    public Answer send(String method, String path, String body, String... headers) {
        try (Socket socket = open(method, path, body, headers)) {
            String[] parts =
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\r\n\r\n", 2);
            return new Answer(
                    Integer.parseInt(parts[0].substring(9, 12)),
                    parts[0].replaceFirst("(?is).*content-type: ([^\r]*).*", "$1"),
                    parts[1]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        service.close();
    }
}
