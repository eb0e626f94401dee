package io.leanleaf.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.JacksonIOException;

/** A daemon's HTTP API. It follows no redirect and uses no proxy, so the token goes only where the operator said. */
final class Api {
    private static final int CONNECT_MILLIS = 5_000;
    private static final int ANSWER_MILLIS = 60_000;
    private static final int FOR_EVER = 0;
    private static final String JSON = "application/json";

    private final Endpoint endpoint;
    private final @Nullable String token;

    Api(Endpoint endpoint, @Nullable String token) {
        this.endpoint = endpoint;
        this.token = token;
    }

    Fields get(String resource, Fields query) {
        return exchange(() -> Json.read(body(open(resource, query, JSON, ANSWER_MILLIS))));
    }

    Fields post(String resource, Fields request) {
        return exchange(() -> {
            HttpURLConnection connection = open(resource, new Fields(), JSON, ANSWER_MILLIS);
            connection.setRequestProperty("Content-Type", JSON);
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(Json.write(request).getBytes(StandardCharsets.UTF_8));
            }
            return Json.read(body(connection));
        });
    }

    /** Ends only with a {@link Failure}. */
    void follow(String resource, Fields query, Consumer<Fields> consumer) {
        exchange(() -> {
            InputStream stream = body(open(resource, query, "application/x-ndjson", FOR_EVER));
            String ended = "the daemon at " + endpoint + " has stopped, or the connection was lost";
            try {
                Json.readEach(stream, consumer);
            } catch (JacksonIOException e) {
                throw new Failure(Exit.UNREACHABLE, ended, e);
            }
            throw new Failure(Exit.UNREACHABLE, ended);
        });
    }

    private HttpURLConnection open(String resource, Fields query, String accepted, int timeout) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) endpoint.resolve(resource, query).toURL().openConnection(Proxy.NO_PROXY);
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(CONNECT_MILLIS);
        connection.setReadTimeout(timeout);
        connection.setRequestProperty("Accept", accepted + ", application/problem+json");
        if (token != null) {
            connection.setRequestProperty("Authorization", "Bearer " + token);
        }
        return connection;
    }

    private InputStream body(HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        if (status / 100 == 2) {
            return connection.getInputStream();
        }
        Optional<String> detail = problem(connection.getErrorStream());
        String message = detail.orElse(endpoint + " answered with HTTP status " + status);
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED || status == HttpURLConnection.HTTP_FORBIDDEN) {
            throw new Failure(
                    Exit.UNAUTHORIZED,
                    token == null ? message + " (no token was sent: use --token-file or LEANLEAF_TOKEN)" : message);
        }
        throw new Failure(status / 100 == 4 && detail.isPresent() ? Exit.REFUSED : Exit.BROKEN, message);
    }

    /** The text of an RFC 9457 problem, if the body is one. */
    private static Optional<String> problem(@Nullable InputStream body) {
        try {
            Fields problem = body == null ? new Fields() : Json.read(body);
            return Stream.of("detail", "title")
                    .filter(name -> problem.get(name) instanceof String)
                    .map(problem::text)
                    .findFirst();
        } catch (JacksonException _) {
            return Optional.empty();
        }
    }

    private Fields exchange(Exchange exchange) {
        try {
            return exchange.run();
        } catch (UnknownHostException e) {
            throw new Failure(Exit.UNREACHABLE, "cannot find the host of " + endpoint, e);
        } catch (ConnectException e) {
            throw new Failure(
                    Exit.UNREACHABLE,
                    "cannot reach a daemon at " + endpoint + ": " + e.getMessage()
                            + " (is it running? --url names another)",
                    e);
        } catch (IOException | JacksonIOException e) {
            Throwable cause =
                    e instanceof JacksonIOException wrapper ? Objects.requireNonNullElse(wrapper.getCause(), e) : e;
            throw new Failure(Exit.UNREACHABLE, "the connection to " + endpoint + " failed: " + cause.getMessage(), e);
        } catch (JacksonException e) {
            throw new Failure(
                    Exit.BROKEN, "the answer of " + endpoint + " is not the API's JSON: " + e.getOriginalMessage(), e);
        }
    }

    private interface Exchange {
        Fields run() throws IOException;
    }
}
