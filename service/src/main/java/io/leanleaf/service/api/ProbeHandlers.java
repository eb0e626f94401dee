package io.leanleaf.service.api;

import io.leanleaf.service.node.Node;
import io.leanleaf.service.telemetry.Meters;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Health and metrics, at the paths and in the form of Spring Boot's Actuator. Nothing is cached. */
final class ProbeHandlers {
    private static final Duration SAMPLE_PATIENCE = Duration.ofSeconds(3);

    record Health(String status, List<String> reasons) {}

    private final NodeAccess access;
    private final Meters meters;

    ProbeHandlers(NodeAccess access, Meters meters) {
        this.access = access;
        this.meters = meters;
    }

    /** Live means that the owner's thread takes tasks. */
    Mono<ServerResponse> liveness() {
        return health(_ -> List.of());
    }

    Mono<ServerResponse> readiness() {
        return health(Node::unreadiness);
    }

    private Mono<ServerResponse> health(Function<Node, List<String>> reasons) {
        return access.ask(reasons)
                .onErrorResume(Problem.class, problem -> Mono.just(List.of(String.valueOf(problem.getMessage()))))
                .flatMap(found -> found.isEmpty()
                        ? Json.ok(Map.of("status", "UP"))
                        : Json.answer(HttpStatus.SERVICE_UNAVAILABLE, new Health("DOWN", found)));
    }

    /** A node too busy to be sampled is when metrics matter most, so its last values are given. */
    Mono<ServerResponse> prometheus() {
        return access.ask(_ -> {
                    meters.sample();
                    return true;
                })
                .timeout(SAMPLE_PATIENCE, Mono.empty())
                .onErrorComplete(Problem.class)
                .then(Mono.fromSupplier(() -> meters.scrape().getBytes(StandardCharsets.UTF_8))
                        .subscribeOn(Schedulers.boundedElastic()))
                .flatMap(text -> ServerResponse.ok()
                        .header(HttpHeaders.CONTENT_TYPE, "text/plain;version=0.0.4;charset=utf-8")
                        .bodyValue(text));
    }
}
