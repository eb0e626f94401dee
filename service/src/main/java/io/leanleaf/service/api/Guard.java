package io.leanleaf.service.api;

import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Secret;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.function.server.ServerRequest;

/** Decides who may ask and who may change state. On loopback there is no token, so the danger there is a browser. */
final class Guard {
    private static final String BEARER = "Bearer ";
    private static final Pattern LOCAL_HOST =
            Pattern.compile("(?i)(localhost\\.?|127(\\.\\d{1,3}){3}|0\\.0\\.0\\.0|\\[[0:]+1?])(:\\d+)?");

    private Guard() {}

    static void check(ServerRequest request, Configuration.Api api) {
        HttpHeaders headers = request.headers().asHttpHeaders();
        Secret token = api.token();
        boolean hasToken = token != null && presents(headers, token);
        String host = headers.getFirst(HttpHeaders.HOST);
        // A page whose own name has been pointed at 127.0.0.1 (DNS rebinding) still sends that name.
        if (api.isLoopback()
                && !hasToken
                && host != null
                && !LOCAL_HOST.matcher(host).matches()) {
            throw new Problem(
                    HttpStatus.FORBIDDEN,
                    "the API is bound to loopback, and answers only to localhost or a loopback address as Host");
        }
        if (request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD)) {
            return;
        }
        if (headers.containsHeader(HttpHeaders.ORIGIN)) {
            throw new Problem(HttpStatus.FORBIDDEN, "a web page may not change state");
        }
        if (!api.isLoopback() && !hasToken) {
            throw token == null
                    ? new Problem(
                            HttpStatus.FORBIDDEN,
                            "the API is not bound to loopback, so changes need a token; set leanleaf.api.token or leanleaf.api.token-file")
                    : new Problem(HttpStatus.UNAUTHORIZED, "this needs the API token, as Authorization: Bearer TOKEN");
        }
    }

    /** A form cannot send this type, and a script must ask first. */
    static void requireJson(ServerRequest request) {
        String type = Objects.toString(request.headers().firstHeader(HttpHeaders.CONTENT_TYPE), "");
        if (!type.replaceFirst(";.*", "").strip().equalsIgnoreCase(MediaType.APPLICATION_JSON_VALUE)) {
            throw new Problem(HttpStatus.UNSUPPORTED_MEDIA_TYPE, "the Content-Type must be application/json");
        }
    }

    private static boolean presents(HttpHeaders headers, Secret token) {
        String given = headers.getFirst(HttpHeaders.AUTHORIZATION);
        return given != null
                && given.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && MessageDigest.isEqual(
                        given.substring(BEARER.length()).strip().getBytes(StandardCharsets.UTF_8),
                        token.value().getBytes(StandardCharsets.UTF_8));
    }
}
