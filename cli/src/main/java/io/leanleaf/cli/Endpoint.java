package io.leanleaf.cli;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;

/** Where a daemon's API is. */
record Endpoint(String base) {
    private static final int DEFAULT_PORT = 8179;
    private static final int LAST_PORT = 65535;

    /** Reads a URL, or {@code host} or {@code host:port} for plain HTTP. */
    static Endpoint parse(String text) {
        if (text.contains("@")) {
            throw new Failure(
                    Exit.USAGE, "the URL must not hold a user or password: use --token-file or LEANLEAF_TOKEN");
        }
        String problem = "'" + text + "' is not a URL like http://192.0.2.1:8179";
        boolean bare = !text.contains("://");
        try {
            URI uri = new URI(bare ? "http://" + text : text);
            boolean http = "http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme());
            if (!http
                    || uri.getHost() == null
                    || uri.getPort() > LAST_PORT
                    || uri.getQuery() != null
                    || uri.getFragment() != null) {
                throw new Failure(Exit.USAGE, problem);
            }
            String port = bare && uri.getPort() < 0 ? ":" + DEFAULT_PORT : "";
            return new Endpoint(uri.getScheme() + "://" + uri.getRawAuthority() + port
                    + uri.getRawPath().replaceFirst("/+$", ""));
        } catch (URISyntaxException e) {
            throw new Failure(Exit.USAGE, problem, e);
        }
    }

    URI resolve(String resource, Fields query) {
        String parameters = query.names().stream()
                .map(name -> name + "="
                        + URLEncoder.encode(String.valueOf(query.get(name)), StandardCharsets.UTF_8)
                                .replace("+", "%20"))
                .collect(Collectors.joining("&"));
        return URI.create(base + "/api/v1/" + resource + (parameters.isEmpty() ? "" : "?" + parameters));
    }

    @Override
    public String toString() {
        return base;
    }
}
