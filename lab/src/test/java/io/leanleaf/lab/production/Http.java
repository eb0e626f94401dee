package io.leanleaf.lab.production;

import io.leanleaf.lab.node.Api;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Wait;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Requests from a machine of the lab. A failure to connect is an {@link UncheckedIOException}. */
final class Http {
    private Http() {}

    /** {@code target} is a URL without its scheme. */
    static Api.Response get(Machine from, String target) {
        return from.namespace().call(() -> {
            var connection =
                    (HttpURLConnection) URI.create("http://" + target).toURL().openConnection(Proxy.NO_PROXY);
            try {
                // A pooled connection could lead to another namespace.
                connection.setRequestProperty("Connection", "close");
                connection.setRequestProperty("Accept", "*/*");
                connection.setConnectTimeout((int) Wait.DEADLINE.toMillis());
                connection.setReadTimeout((int) Wait.DEADLINE.toMillis());
                int status = connection.getResponseCode();
                InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream();
                return new Api.Response(
                        status, body == null ? "" : new String(body.readAllBytes(), StandardCharsets.UTF_8));
            } finally {
                connection.disconnect();
            }
        });
    }
}
