package io.leanleaf.service.api;

import io.leanleaf.service.config.Values;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.telemetry.Watchers;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The live stream of events, one JSON object a line. */
final class EventHandler {
    record Line(
            Instant time,
            String kind,
            @Nullable String vpn,
            @Nullable String peer,
            @Nullable String mac,
            @Nullable String ip,
            String detail) {}

    record Loss(Instant time, String kind, long lost, String detail) {}

    private final NodeAccess access;
    private final Watchers watchers;

    EventHandler(NodeAccess access, Watchers watchers) {
        this.access = access;
        this.watchers = watchers;
    }

    Mono<ServerResponse> watch(ServerRequest request) {
        Query asked =
                Fields.ofQuery(request, List.of("vpn", "peer", "mac", "ip")).query();
        if (watchers.isFull()) {
            throw new Problem(HttpStatus.TOO_MANY_REQUESTS, "there are " + Watchers.MAX_WATCHERS + " watchers already");
        }
        return access.ask(node -> withVpnName(node, asked))
                .flatMap(query -> ServerResponse.ok()
                        .contentType(MediaType.APPLICATION_NDJSON)
                        .body((response, _) -> response.writeAndFlushWith(lines(query)
                                .map(line -> Mono.just(response.bufferFactory().wrap(line))))));
    }

    private static Query withVpnName(Node node, Query query) {
        String vpn = query.vpn();
        return vpn == null
                ? query
                : new Query(ListingHandlers.vpn(node, vpn).name(), query.peer(), query.mac(), query.ip(), 0);
    }

    /** The empty piece sends the headers, after the watcher is attached: a client that has them misses nothing. */
    private Flux<byte[]> lines(Query query) {
        return Flux.merge(
                watchers.watch(event -> matches(query, event)).concatMapIterable(EventHandler::encode),
                Mono.just(new byte[0]));
    }

    private static boolean matches(Query query, NodeEvent event) {
        return passes(query.vpn(), event.vpn())
                && passes(text(query.peer()), event.peer())
                && passes(query.mac(), event.mac())
                && passes(query.ip(), event.ip());
    }

    private static boolean passes(@Nullable Object filter, @Nullable Object value) {
        return filter == null || filter.equals(value);
    }

    private static List<byte[]> encode(Watchers.Delivery delivery) {
        NodeEvent event = delivery.event();
        byte[] line = Json.line(new Line(
                delivery.time(),
                Values.spelling(event.kind()),
                event.vpn(),
                event.peer(),
                text(event.mac()),
                text(event.ip()),
                event.detail()));
        if (delivery.lost() == 0) {
            return List.of(line);
        }
        String detail = delivery.lost() + " events were lost because this watcher is slow";
        return List.of(Json.line(new Loss(delivery.time(), "lost", delivery.lost(), detail)), line);
    }

    private static @Nullable String text(@Nullable Object value) {
        return value == null ? null : value.toString();
    }
}
