package io.leanleaf.cli;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** An API on loopback that gives the answers it was told to, and runs commands against itself. */
final class MockDaemon implements AutoCloseable {
    final List<Request> requests = new CopyOnWriteArrayList<>();
    final Map<String, String> environment = new HashMap<>();

    private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
    private final HttpServer server;
    private final String url;

    record Request(String line, String authorization, String contentType, String body) {}

    record Result(int exit, String out, String err) {}

    interface Answer {
        void give(HttpExchange exchange) throws Exception;
    }

    MockDaemon() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::serve);
        server.start();
        url = "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            requests.add(new Request(
                    exchange.getRequestMethod() + " " + exchange.getRequestURI(),
                    exchange.getRequestHeaders().getFirst("Authorization"),
                    exchange.getRequestHeaders().getFirst("Content-Type"),
                    new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8)));
            answers.remove().give(exchange);
        } catch (Exception e) {
            throw new IOException(e);
        }
    }

    String url() {
        return url;
    }

    void answer(Answer answer) {
        answers.add(answer);
    }

    /** Single quotes stand for double ones. */
    void answer(int status, String json) {
        answer(exchange -> {
            byte[] body = json.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        });
    }

    List<String> requestLines() {
        return requests.stream().map(Request::line).toList();
    }

    Result run(String commandLine) {
        return runExactly((commandLine + " --url " + url).split(" "));
    }

    /** Should a command have no {@code --url}, it still comes here. */
    Result runExactly(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        environment.putIfAbsent("LEANLEAF_URL", url);
        int exit = Main.run(List.of(arguments), environment, new BufferedWriter(out), new BufferedWriter(err));
        return new Result(exit, out.toString(), err.toString());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
