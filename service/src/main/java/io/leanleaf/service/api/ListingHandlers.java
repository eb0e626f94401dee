package io.leanleaf.service.api;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.Values;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.reload.Reloader;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** The requests that read tables. */
final class ListingHandlers {
    static final int DEFAULT_LIMIT = 1000;
    static final int MAX_LIMIT = 10_000;

    record Page(List<?> items, @Nullable Long next) {}

    /** {@code underlay} tells {@code leanleaf doctor} what to examine. */
    record Findings(List<Rows.Finding> items, Underlay underlay) {}

    record Underlay(boolean used, int vxlanPort, String vtep) {}

    private final NodeAccess access;

    ListingHandlers(NodeAccess access) {
        this.access = access;
    }

    /** {@code rows} has skipped the query's offset. */
    Mono<ServerResponse> page(ServerRequest request, BiFunction<Node, Query, Stream<?>> rows) {
        Fields fields = Fields.ofQuery(request, List.of("vpn", "peer", "mac", "ip", "offset", "limit"));
        Query query = fields.query();
        int limit = fields.find("limit", text -> (int) Values.number(text, 1, MAX_LIMIT))
                .orElse(DEFAULT_LIMIT);
        return access.ask(node -> rows.apply(node, query).limit(limit + 1L).toList())
                .map(found -> found.size() > limit
                        ? new Page(found.subList(0, limit), query.offset() + limit)
                        : new Page(found, null))
                .flatMap(Json::ok);
    }

    static Stream<Rows.Peer> peers(Node node, Query query) {
        IpAddress address = query.peer();
        return node.peers().stream()
                .filter(peer -> address == null || peer.address().equals(address.toString()))
                .skip(query.offset());
    }

    static Stream<Rows.Vpn> vpns(Node node, Query query) {
        String vpn = query.vpn();
        return (vpn == null ? node.vpns().stream() : Stream.of(vpn(node, vpn))).skip(query.offset());
    }

    static Rows.Vpn vpn(Node node, String nameOrVni) {
        return node.vpns().stream()
                .filter(vpn -> vpn.name().equals(nameOrVni)
                        || String.valueOf(vpn.vni()).equals(nameOrVni))
                .findFirst()
                .orElseThrow(() -> new Refusal("no VPN has the name or VNI '" + nameOrVni + "'"));
    }

    Mono<ServerResponse> locate(ServerRequest request) {
        Query query = Fields.ofQuery(request, List.of("vpn", "mac", "ip", "offset", "limit"))
                .query();
        if ((query.mac() == null) == (query.ip() == null)) {
            throw Problem.badRequest("give either mac or ip");
        }
        return page(
                request,
                (node, _) -> node.locate(new Query(query.vpn(), null, query.mac(), query.ip(), 0)).stream()
                        .skip(query.offset()));
    }

    Mono<ServerResponse> findings(Reloader reloader) {
        Settings settings = reloader.current().settings();
        Underlay underlay = new Underlay(
                reloader.role() == Role.PE || settings.relay().enabled(),
                settings.vxlan().port(),
                settings.vtep().toString());
        return access.ask(Node::findings)
                .map(found -> new Findings(
                        Stream.concat(found.stream(), reloader.findings().stream())
                                .toList(),
                        underlay))
                .flatMap(Json::ok);
    }
}
