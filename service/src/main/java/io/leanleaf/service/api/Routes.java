package io.leanleaf.service.api;

import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.reload.Reloader;
import io.leanleaf.service.telemetry.Meters;
import io.leanleaf.service.telemetry.Watchers;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.codec.ByteArrayEncoder;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.HandlerStrategies;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** Every path that a daemon serves. */
public final class Routes {
    private static final Logger LOG = LoggerFactory.getLogger(Routes.class);

    record Route(HttpMethod method, String path, HandlerFunction<ServerResponse> handler) {}

    record Details(String type, String title, int status, String detail, String instance) {}

    private final Reloader reloader;
    private final List<Route> routes;

    public Routes(Node node, Reloader reloader, Meters meters, Watchers watchers) {
        NodeAccess access = new NodeAccess(node);
        ListingHandlers listings = new ListingHandlers(access);
        ChangeHandlers changes = new ChangeHandlers(access, reloader);
        ProbeHandlers probes = new ProbeHandlers(access, meters);
        this.reloader = reloader;
        this.routes = List.of(
                get("/api/v1/peers", request -> listings.page(request, ListingHandlers::peers)),
                get("/api/v1/vpns", request -> listings.page(request, ListingHandlers::vpns)),
                get("/api/v1/macs", request -> listings.page(request, Node::macs)),
                get("/api/v1/neighbors", request -> listings.page(request, Node::neighbors)),
                get("/api/v1/routes", request -> listings.page(request, Node::routes)),
                get("/api/v1/customers", request -> listings.page(request, Node::customers)),
                get("/api/v1/locate", listings::locate),
                get("/api/v1/findings", _ -> listings.findings(reloader)),
                get("/api/v1/events", new EventHandler(access, watchers)::watch),
                get("/api/v1/openapi.yaml", _ -> description()),
                post("/api/v1/withdraw", request -> changes.drain(request, Node::withdraw)),
                post("/api/v1/restore", request -> changes.drain(request, Node::restore)),
                post("/api/v1/unfreeze", changes::unfreeze),
                post("/api/v1/reload", changes::reload),
                get("/actuator/health", _ -> probes.readiness()),
                get("/actuator/health/liveness", _ -> probes.liveness()),
                get("/actuator/health/readiness", _ -> probes.readiness()),
                get("/actuator/prometheus", _ -> probes.prometheus()));
    }

    List<Route> all() {
        return routes;
    }

    /** Handlers give bytes, which spares the start-up of WebFlux's codecs. */
    public HttpHandler handler() {
        HttpMessageWriter<byte[]> bytes = new EncoderHttpMessageWriter<>(new ByteArrayEncoder());
        HandlerStrategies strategies = HandlerStrategies.empty()
                .codecs(codecs -> codecs.customCodecs().register(bytes))
                .build();
        return RouterFunctions.toHttpHandler(RouterFunctions.route(RequestPredicates.all(), this::serve), strategies);
    }

    private Mono<ServerResponse> serve(ServerRequest request) {
        return Mono.defer(() -> dispatch(request)).onErrorResume(error -> explain(request, error));
    }

    private Mono<ServerResponse> dispatch(ServerRequest request) {
        HttpHeaders headers = request.exchange().getResponse().getHeaders();
        headers.set("X-Content-Type-Options", "nosniff");
        Guard.check(request, reloader.current().api());
        Route route = routes.stream()
                .filter(candidate -> candidate.path().equals(request.path()))
                .findFirst()
                .orElseThrow(() -> new Problem(HttpStatus.NOT_FOUND, "no such path; /api/v1/openapi.yaml lists them"));
        if (!route.method().equals(request.method())) {
            headers.setAllow(Set.of(route.method()));
            throw new Problem(HttpStatus.METHOD_NOT_ALLOWED, "this path takes " + route.method());
        }
        return route.handler().handle(request);
    }

    private static Mono<ServerResponse> explain(ServerRequest request, Throwable error) {
        HttpStatus status = switch (error) {
            case Problem problem -> problem.status();
            case Refusal _ -> request.method().equals(HttpMethod.GET) ? HttpStatus.NOT_FOUND : HttpStatus.CONFLICT;
            default -> HttpStatus.INTERNAL_SERVER_ERROR;
        };
        String detail = String.valueOf(error.getMessage());
        if (status == HttpStatus.INTERNAL_SERVER_ERROR) {
            LOG.error("{} {} failed", request.method(), request.path(), error);
            detail = "the daemon failed; its log has the cause";
        }
        ServerResponse.BodyBuilder response =
                ServerResponse.status(status).contentType(MediaType.APPLICATION_PROBLEM_JSON);
        if (status == HttpStatus.UNAUTHORIZED) {
            response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        }
        return response.bodyValue(Json.line(
                new Details("about:blank", status.getReasonPhrase(), status.value(), detail, request.path())));
    }

    private static Mono<ServerResponse> description() {
        return Mono.fromCallable(new ClassPathResource("openapi.yaml", Routes.class)::getContentAsByteArray)
                .flatMap(yaml -> ServerResponse.ok()
                        .contentType(MediaType.APPLICATION_YAML)
                        .bodyValue(yaml));
    }

    private static Route get(String path, HandlerFunction<ServerResponse> handler) {
        return new Route(HttpMethod.GET, path, handler);
    }

    private static Route post(String path, HandlerFunction<ServerResponse> handler) {
        return new Route(HttpMethod.POST, path, handler);
    }
}
