package io.leanleaf.service.api;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.service.config.Values;
import io.leanleaf.service.node.DrainRequest;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.reload.Reloader;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpStatus;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** The requests that change state. */
final class ChangeHandlers {
    static final int MAX_BODY = 16_384;

    private static final Logger LOG = LoggerFactory.getLogger(ChangeHandlers.class);

    private final NodeAccess access;
    private final Reloader reloader;

    ChangeHandlers(NodeAccess access, Reloader reloader) {
        this.access = access;
        this.reloader = reloader;
    }

    Mono<ServerResponse> drain(ServerRequest request, BiFunction<Node, DrainRequest, String> action) {
        return fieldsOf(request, List.of("customer", "interface", "all", "vpn", "to"))
                .map(ChangeHandlers::drainRequest)
                .flatMap(drain -> access.ask(node -> action.apply(node, drain)))
                .flatMap(done -> logged(request, done));
    }

    Mono<ServerResponse> unfreeze(ServerRequest request) {
        return fieldsOf(request, List.of("vpn", "mac", "ip"))
                .map(Fields::query)
                .flatMap(query -> access.ask(node -> node.unfreeze(query)))
                .flatMap(done -> logged(request, done));
    }

    Mono<ServerResponse> reload(ServerRequest request) {
        return fieldsOf(request, List.of())
                .flatMap(_ -> Mono.fromFuture(reloader.reload(), true))
                .flatMap(ChangeHandlers::message);
    }

    private static DrainRequest drainRequest(Fields fields) {
        DrainRequest drain = new DrainRequest(
                fields.find("customer", text -> Values.number(text, 1, Values.MAX_UNSIGNED_INT))
                        .orElse(null),
                fields.find("interface", text -> text).orElse(null),
                fields.find("all", Values::flag).orElse(false),
                fields.find("vpn", text -> text).orElse(null),
                fields.find("to", IpAddress::parse).orElse(null));
        if (Stream.of(drain.customer() != null, drain.carrier() != null, drain.all())
                        .filter(given -> given)
                        .count()
                != 1) {
            throw Problem.badRequest("give exactly one of customer, interface and all");
        }
        return drain;
    }

    private static Mono<Fields> fieldsOf(ServerRequest request, List<String> allowed) {
        Guard.requireJson(request);
        if (!request.queryParams().isEmpty()) {
            throw Problem.badRequest("arguments go in the JSON body, not in the query");
        }
        return DataBufferUtils.join(request.exchange().getRequest().getBody(), MAX_BODY)
                .onErrorMap(
                        DataBufferLimitException.class,
                        _ -> new Problem(HttpStatus.CONTENT_TOO_LARGE, "a body has at most " + MAX_BODY + " bytes"))
                .map(body -> Json.members(drainBuffer(body)))
                .defaultIfEmpty(Map.of())
                .map(members -> new Fields(members, allowed));
    }

    private static byte[] drainBuffer(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        DataBufferUtils.release(buffer.read(bytes));
        return bytes;
    }

    private static Mono<ServerResponse> logged(ServerRequest request, String done) {
        LOG.info(
                "{} from {}: {}",
                request.path(),
                request.remoteAddress().map(InetSocketAddress::getHostString).orElse("unknown"),
                done);
        return message(done);
    }

    private static Mono<ServerResponse> message(String done) {
        return Json.ok(Map.of("message", done));
    }
}
