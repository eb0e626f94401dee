package io.leanleaf.service;

import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.telemetry.LogText;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.boot.reactor.netty.autoconfigure.NettyReactiveWebServerAutoConfiguration;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.http.server.reactive.HttpHandler;

/** The Spring Boot application: logging and the web server, and no other auto-configuration. */
final class WebApplication {
    private WebApplication() {}

    /** A second daemon that is started by mistake must stop before it touches the kernel. */
    static void checkPortIsFree(Configuration.Api api) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(api.address().toInetAddress(), api.port()));
        } catch (IOException e) {
            throw new Refusal(
                    "cannot listen for the API on " + api.address() + " port " + api.port() + ": " + e.getMessage()
                            + " (see server.address and server.port)",
                    e);
        }
    }

    /** Calls {@code startNode} as soon as logging works, and serves the handler that it gives. */
    static ConfigurableApplicationContext run(Configuration configuration, Supplier<HttpHandler> startNode) {
        AtomicReference<@Nullable RuntimeException> nodeFailure = new AtomicReference<>();
        ApplicationContextInitializer<ConfigurableApplicationContext> node = context -> {
            try {
                context.getBeanFactory().registerSingleton("httpHandler", startNode.get());
            } catch (RuntimeException e) {
                nodeFailure.set(e);
                throw e;
            }
        };
        SpringApplication application =
                new SpringApplication(SslAutoConfiguration.class, NettyReactiveWebServerAutoConfiguration.class);
        application.setWebApplicationType(WebApplicationType.REACTIVE);
        application.setBannerMode(Banner.Mode.OFF);
        application.setLogStartupInfo(false);
        application.setRegisterShutdownHook(false);
        application.setEnvironment(environment(configuration));
        application.setDefaultProperties(defaults());
        application.setListeners(List.of(new LoggingApplicationListener()));
        application.setInitializers(List.of(node));
        try {
            return application.run();
        } catch (RuntimeException e) {
            throw Objects.requireNonNullElseGet(nodeFailure.get(), () -> explain(e));
        }
    }

    private static Refusal explain(RuntimeException failure) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
        Throwable context = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(org.springframework.boot.context.properties.bind.BindException.class::isInstance)
                .findFirst()
                .orElse(failure);
        return new Refusal(
                "cannot start with these server.* and logging.* keys: " + context.getMessage() + ": "
                        + root.getMessage(),
                failure);
    }

    private static StandardEnvironment environment(Configuration configuration) {
        StandardEnvironment environment = new StandardEnvironment();
        Map<String, Object> listener = Map.of(
                "server.address", configuration.api().address().toString(),
                "server.port", configuration.api().port());
        environment.getPropertySources().addFirst(new MapPropertySource("listener", listener));
        environment
                .getPropertySources()
                .addAfter("listener", new MapPropertySource("configuration", new HashMap<>(configuration.spring())));
        return environment;
    }

    private static Map<String, Object> defaults() {
        return Map.of(
                "logging.pattern.console",
                LogText.install(),
                "logging.pattern.file",
                LogText.install(),
                "logging.charset.console",
                "UTF-8",
                "logging.register-shutdown-hook",
                false,
                // A failed start is reported by Daemon, in one line.
                "logging.level.org.springframework",
                "error",
                "logging.level.org.springframework.boot.SpringApplication",
                "off",
                "logging.level.org.springframework.boot.diagnostics",
                "off",
                "server.shutdown",
                "immediate",
                "server.netty.idle-timeout",
                "2m");
    }
}
