package io.leanleaf.service;

import static java.util.Objects.requireNonNull;

import io.leanleaf.service.api.Routes;
import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.config.Values;
import io.leanleaf.service.config.Warnings;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.NodeFactory;
import io.leanleaf.service.reload.Reloader;
import io.leanleaf.service.telemetry.Meters;
import io.leanleaf.service.telemetry.Watchers;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** A running node with its API. The node starts first, so that it forwards while Spring is still loading. */
public final class Service implements AutoCloseable {
    private final Role role;
    private final Sources sources;
    private final Instant loaded = Instant.now();
    private final Configuration configuration;
    private @Nullable Node node;
    private @Nullable Reloader reloader;
    private @Nullable ConfigurableApplicationContext context;

    private Service(Role role, Sources sources) {
        this.role = role;
        this.sources = sources;
        this.configuration = Configuration.load(sources);
    }

    public static Service start(Role role, NodeFactory factory, Sources sources) {
        Service service = new Service(role, sources);
        WebApplication.checkPortIsFree(service.configuration.api());
        try {
            service.context = WebApplication.run(
                    service.configuration, () -> service.startNode(factory).handler());
        } catch (RuntimeException e) {
            service.close();
            throw e;
        }
        service.announce();
        return service;
    }

    private Routes startNode(NodeFactory factory) {
        Warnings.of(configuration, role).forEach(warning -> log().warn("{}", warning));
        Watchers watchers = new Watchers();
        Meters meters = new Meters(role, watchers);
        node = factory.start(configuration.settings(), meters);
        reloader = new Reloader(role, sources, configuration, node, meters);
        reloader.watchFiles(loaded);
        return new Routes(node, reloader, meters, watchers);
    }

    private void announce() {
        Settings settings = configuration.settings();
        log().info(
                        "Started {} {} in AS {}; the API is on {} port {}",
                        Values.spelling(role),
                        settings.routerId(),
                        settings.asn(),
                        configuration.api().address(),
                        apiPort());
    }

    public int apiPort() {
        return requireNonNull(((WebServerApplicationContext) requireNonNull(context)).getWebServer())
                .getPort();
    }

    /** The outcome goes to the log. */
    public void reload() {
        var _ = requireNonNull(reloader).reload();
    }

    @Override
    public void close() {
        if (reloader != null) {
            reloader.close();
        }
        if (node != null) {
            node.close();
        }
        if (context != null) {
            context.close();
        }
    }

    private static Logger log() {
        return LoggerFactory.getLogger(Service.class);
    }
}
