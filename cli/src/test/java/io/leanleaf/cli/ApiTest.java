package io.leanleaf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApiTest {
    @AutoClose
    private final MockDaemon daemon = new MockDaemon();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            409 | {'title':'Conflict','detail':'no customer 77'} | 1 | leanleaf: no customer 77
            400 | {'detail':'2 errors:\\n  vni: blue\\n  asn: x'}  | 1 | 2 errors: vni: blue; asn: x
            404 | {'title':'Not Found'}                          | 1 | Not Found
            401 | {'detail':'a token is needed'}                 | 4 | a token is needed (no token was sent
            404 | <html>                                         | 5 | HTTP status 404
            500 | {'detail':'bad\\u001b[0m'}                      | 5 | bad\\x1b[0m
            200 | <html>                                         | 5 | not the API's JSON
            200 | {'message':'cut                                | 5 | not the API's JSON
            200 | {'other':1}                                    | 5 | is that a Leanleaf daemon?
            """)
    void anErrorIsOneLineAndAnExitCode(int status, String body, int exit, String text) {
        daemon.answer(status, body);
        MockDaemon.Result result = daemon.run("reload");
        assertThat(result.exit()).isEqualTo(exit);
        assertThat(result.err()).hasLineCount(1).contains(text);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void aStoppedDaemonIsNamed() {
        daemon.close();
        MockDaemon.Result result = daemon.run("show peers");
        assertThat(result.exit()).isEqualTo(3);
        assertThat(result.err()).hasLineCount(1).contains("cannot reach a daemon at " + daemon.url());
    }

    @Test
    void aRedirectIsNotFollowed() {
        daemon.answer(exchange -> {
            exchange.getResponseHeaders().add("Location", daemon.url() + "/elsewhere");
            exchange.sendResponseHeaders(302, -1);
        });
        assertThat(daemon.run("show peers").err()).contains("302");
        assertThat(daemon.requests).hasSize(1);
    }

    @Test
    void optionsWinOverTheEnvironment(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("token"), "\uFEFFfrom-file\r\n");
        daemon.environment.put("LEANLEAF_TOKEN", "from-variable");
        daemon.environment.put("LEANLEAF_URL", daemon.url() + "/proxy/");
        daemon.answer(200, "{'message':''}");
        daemon.answer(200, "{'message':''}");
        daemon.runExactly("reload");
        daemon.run("--token-file " + file + " reload");
        assertThat(daemon.requests)
                .extracting(MockDaemon.Request::line, MockDaemon.Request::authorization)
                .containsExactly(
                        tuple("POST /proxy/api/v1/reload", "Bearer from-variable"),
                        tuple("POST /api/v1/reload", "Bearer from-file"));
    }

    @Test
    void aBadTokenIsRefusedWithoutBeingShown(@TempDir Path directory) {
        daemon.environment.put("LEANLEAF_TOKEN", "secret\nmore");
        assertThat(daemon.run("reload").err()).contains("LEANLEAF_TOKEN").doesNotContain("secret");
        assertThat(daemon.run("reload --token-file " + directory.resolve("absent"))
                        .err())
                .contains("absent: it does not exist");
        assertThat(daemon.requests).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"rr1, http://rr1:8179", "[::1]:81, http://[::1]:81", "https://rr1/leanleaf/, https://rr1/leanleaf"})
    void readsUrlsAsPeopleTypeThem(String text, String base) {
        assertThat(Endpoint.parse(text).base()).isEqualTo(base);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ftp://rr1", "http://", "rr1:99999", "http://rr1?x", "http://me:secret@rr1", "a b"})
    void refusesOtherUrls(String text) {
        assertThatThrownBy(() -> Endpoint.parse(text))
                .isInstanceOf(Failure.class)
                .hasMessageNotContaining("secret");
    }
}
