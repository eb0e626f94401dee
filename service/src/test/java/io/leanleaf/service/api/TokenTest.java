package io.leanleaf.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.service.FakeNode;
import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.reload.Reloader;
import io.leanleaf.service.telemetry.Meters;
import io.leanleaf.service.telemetry.Watchers;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** The routes of a daemon that is configured with a public address, though here they are served on loopback. */
class TokenTest {
    @ParameterizedTest
    @CsvSource({
        "right, POST, Bearer right, 200",
        "right, POST, bearer right, 200",
        "right, POST, Bearer righ, 401",
        "right, POST, Basic right, 401",
        "right, POST, '', 401",
        "'', POST, Bearer right, 403",
        "right, GET, '', 200"
    })
    void offLoopbackOnlyTheTokenChangesState(String token, String method, String authorization, int status)
            throws IOException {
        Sources sources = new Sources(
                null,
                Map.of(
                        "leanleaf.asn",
                        "1",
                        "leanleaf.router-id",
                        "192.0.2.1",
                        "server.address",
                        "192.0.2.1",
                        "leanleaf.api.token",
                        token),
                Map.of(),
                Map.of());
        Configuration configuration = Configuration.load(sources);
        Meters meters = new Meters(Role.PE, new Watchers());
        try (FakeNode node = new FakeNode(configuration.settings(), meters);
                Reloader reloader = new Reloader(Role.PE, sources, configuration, node, meters)) {
            DisposableServer server = HttpServer.create()
                    .host("127.0.0.1")
                    .handle(new ReactorHttpHandlerAdapter(new Routes(node, reloader, meters, new Watchers()).handler()))
                    .bindNow();
            try {
                String path = method.equals("GET") ? "/api/v1/macs" : "/api/v1/unfreeze";
                var request = (HttpURLConnection) URI.create("http://127.0.0.1:" + server.port() + path)
                        .toURL()
                        .openConnection(Proxy.NO_PROXY);
                request.setRequestMethod(method);
                request.setRequestProperty("Content-Type", "application/json");
                request.setRequestProperty("Authorization", authorization);

                assertThat(request.getResponseCode()).isEqualTo(status);
                assertThat(node.calls).hasSize(status == 200 ? 1 : 0);
            } finally {
                server.disposeNow();
            }
        }
    }
}
