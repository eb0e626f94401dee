package io.leanleaf.service.config;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The keys that are Spring Boot's. The common ones are checked here, since Boot would answer with a stack trace. */
final class SpringKeys {
    private static final List<String> LEVELS = List.of("trace", "debug", "info", "warn", "error", "fatal", "off");
    private static final List<String> FORMATS = List.of("ecs", "gelf", "logstash");

    private SpringKeys() {}

    /** Those of the file and the arguments. Spring reads the environment itself, so a key there only hides the file's. */
    static Map<String, String> read(List<Layer> layers) {
        Map<String, String> values = new TreeMap<>();
        Set<String> seen = new HashSet<>();
        for (Layer layer : layers) {
            for (Property property : layer.unread()) {
                if (!property.root().equals("leanleaf")
                        && seen.add(Property.canonical(property.key()))
                        && !property.text().isBlank()) {
                    check(property, layer.isShared());
                    if (!layer.isShared()) {
                        values.put(property.key(), property.text().strip());
                    }
                }
            }
        }
        return values;
    }

    private static void check(Property property, boolean shared) {
        String key = Property.canonical(property.key());
        if (key.startsWith("logginglevel")) {
            requireOneOf(LEVELS, property.text().toLowerCase(Locale.ROOT), property);
        } else if (key.startsWith("loggingstructuredformat")) {
            requireOneOf(FORMATS, property.text(), property);
        }
        for (String known : List.of("server.address", "server.port")) {
            if (!shared && KeyCatalog.isNear(key, Property.canonical(known))) {
                throw property.error("unknown key; did you mean " + known + "?");
            }
        }
    }

    private static void requireOneOf(List<String> allowed, String text, Property property) {
        if (!allowed.contains(text.strip())) {
            throw property.error("'" + property.text() + "' is not one of " + String.join(", ", allowed));
        }
    }
}
