package io.leanleaf.service.tools;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.Proxy;
import java.net.URI;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** The little that the tools ask of a daemon. */
final class DaemonClient {
    private static final int CONNECT_MILLIS = 3000;
    private static final int READ_MILLIS = 30_000;
    private static final int MAX_BYTES = 16 << 20;

    private final URI url;

    DaemonClient(URI url) {
        this.url = url;
    }

    /** Whether the URL names this machine, whose kernel is then the daemon's. */
    boolean isLocal() {
        try {
            InetAddress address = InetAddress.getByName(url.getHost());
            return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
        } catch (IOException _) {
            return false;
        }
    }

    boolean isRunning() {
        try {
            return get("/actuator/health/liveness").has("status");
        } catch (IOException _) {
            return false;
        }
    }

    JsonNode get(String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url + path).toURL().openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(CONNECT_MILLIS);
        connection.setReadTimeout(READ_MILLIS);
        connection.setInstanceFollowRedirects(false);
        try (InputStream body = connection.getResponseCode() < HttpURLConnection.HTTP_BAD_REQUEST
                ? connection.getInputStream()
                : connection.getErrorStream()) {
            return ToolJson.read(body == null ? new byte[0] : body.readNBytes(MAX_BYTES));
        } catch (JacksonException e) {
            throw new IOException("the answer is not JSON", e);
        } finally {
            connection.disconnect();
        }
    }

    @Override
    public String toString() {
        return url.toString();
    }
}
