package io.leanleaf.service.tools;

import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.config.Values;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The arguments of a tool. What it does not know itself is read as a daemon would read it. */
record ToolOptions(
        Sources sources, @Nullable Role role, @Nullable URI url, boolean json) {
    static ToolOptions parse(String command, List<String> args) {
        if (!Set.of("check", "cleanup", "doctor").contains(command)) {
            throw new IllegalArgumentException("no such command");
        }
        boolean checking = command.equals("check");
        List<String> rest = new ArrayList<>(args);
        boolean json = rest.remove("--json");
        Optional<String> role = checking ? take(rest, "--role") : Optional.empty();
        Optional<String> url = checking
                ? Optional.empty()
                : take(rest, "--url").or(() -> Optional.ofNullable(System.getenv("LEANLEAF_URL")));
        Sources sources = Sources.of(rest);
        if (checking && sources.file() == null) {
            throw new IllegalArgumentException("give --config FILE");
        }
        return new ToolOptions(
                sources,
                role.map(Values.choice(Role.class)).orElse(null),
                url.map(ToolOptions::url).orElse(null),
                json);
    }

    Optional<Configuration> configuration() {
        return sources.file() == null && sources.arguments().isEmpty()
                ? Optional.empty()
                : Optional.of(Configuration.load(sources));
    }

    /** The API that was named, or else that of the configuration, or else the default. */
    URI urlOf(Optional<Configuration> configuration) {
        if (url != null) {
            return url;
        }
        Optional<Configuration.Api> api = configuration.map(Configuration::api);
        String host = api.map(Configuration.Api::address)
                .filter(address -> !address.isUnspecified())
                .map(address -> address.v6() ? "[" + address + "]" : address.toString())
                .orElse("127.0.0.1");
        return URI.create(
                "http://" + host + ":" + api.map(Configuration.Api::port).orElse(Configuration.DEFAULT_API_PORT));
    }

    private static URI url(String text) {
        URI url = URI.create((text.contains("://") ? text : "http://" + text).replaceFirst("/+$", ""));
        if (url.getHost() == null || !Set.of("http", "https").contains(url.getScheme())) {
            throw new IllegalArgumentException("'" + text + "' is not a URL such as http://127.0.0.1:8179");
        }
        return url;
    }

    private static Optional<String> take(List<String> args, String option) {
        for (int i = 0; i < args.size(); i++) {
            if (args.get(i).startsWith(option + "=")) {
                return Optional.of(args.remove(i).substring(option.length() + 1));
            } else if (args.get(i).equals(option)) {
                if (i + 1 == args.size()) {
                    throw new IllegalArgumentException(option + " needs a value");
                }
                String value = args.get(i + 1);
                args.subList(i, i + 2).clear();
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }
}
