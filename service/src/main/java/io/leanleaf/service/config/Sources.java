package io.leanleaf.service.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.PropertyPlaceholderHelper;

/**
 * Where a configuration comes from. As in any Spring Boot program, arguments win over system properties, those over the
 * environment, and that over the file.
 */
public record Sources(
        @Nullable Path file,
        Map<String, String> arguments,
        Map<String, String> system,
        Map<String, String> environment) {
    private static final Set<String> ROOTS = Set.of("leanleaf", "server", "logging", "spring", "management");
    private static final PropertyPlaceholderHelper PLACEHOLDERS =
            new PropertyPlaceholderHelper("${", "}", ":", '\\', false);

    /** Reads {@code --config FILE} and {@code --key=value}, and takes the rest from this process. */
    public static Sources of(List<String> commandLine) {
        Map<String, String> arguments = new LinkedHashMap<>();
        for (Iterator<String> words = commandLine.iterator(); words.hasNext(); ) {
            String word = words.next();
            int equals = word.indexOf('=');
            String name = equals < 0 ? word : word.substring(0, equals);
            if (!name.startsWith("--") || (equals < 0 && !(name.equals("--config") && words.hasNext()))) {
                throw new ConfigException("cannot use the argument '" + name + "': write --config FILE or --key=value");
            }
            if (arguments.put(name.substring(2), equals < 0 ? words.next() : word.substring(equals + 1)) != null) {
                throw new ConfigException(name + " is given twice");
            }
        }
        String file = arguments.remove("config");
        if (file != null && file.isBlank()) {
            throw new ConfigException("--config needs the name of a file");
        }
        Map<String, String> system = new HashMap<>();
        System.getProperties().stringPropertyNames().forEach(key -> system.put(key, System.getProperty(key, "")));
        return new Sources(file == null ? null : Path.of(file), arguments, system, System.getenv());
    }

    /** Reads the file afresh. The layers are in the order of their precedence. */
    List<Layer> read() {
        List<Property> fromArguments = new ArrayList<>();
        arguments.forEach((key, text) -> fromArguments.add(new Property(key, text, "the command line")));
        List<Property> fromSystem = new ArrayList<>();
        system.forEach((key, text) -> fromSystem.add(new Property(key, text, "a system property")));
        List<Property> fromEnvironment = new ArrayList<>();
        new TreeMap<>(environment)
                .forEach((name, text) ->
                        fromEnvironment.add(new Property(keyOf(name), text, "the environment variable " + name)));
        return List.of(
                new Layer(checkRoots(fromArguments), false),
                new Layer(ours(fromSystem), true),
                new Layer(ours(fromEnvironment), true),
                new Layer(file == null ? List.of() : checkRoots(readFile(file)), false));
    }

    private static String keyOf(String variable) {
        return variable.toLowerCase(Locale.ROOT)
                .replaceAll("_(\\d+)(?=_|$)", "[$1]")
                .replace('_', '.');
    }

    private static List<Property> ours(List<Property> properties) {
        return properties.stream()
                .filter(property -> ROOTS.contains(property.root()))
                .toList();
    }

    private static List<Property> checkRoots(List<Property> properties) {
        for (Property property : properties) {
            if (!ROOTS.contains(property.root())) {
                throw property.error("unknown key; keys start with leanleaf, server, logging or spring");
            }
        }
        return properties;
    }

    private List<Property> readFile(Path path) {
        String text = TextFile.read(path);
        boolean flat = path.toString().toLowerCase(Locale.ROOT).endsWith(".properties");
        return (flat ? PropertiesFile.parse(path, text) : YamlFile.parse(path, text))
                .stream().map(this::expand).toList();
    }

    private Property expand(Property property) {
        if (property.text().contains("\uFFFD")) {
            throw property.error("the value is not UTF-8; save the file as UTF-8");
        }
        if (!property.text().contains("${")) {
            return property;
        }
        try {
            return new Property(
                    property.key(),
                    PLACEHOLDERS.replacePlaceholders(property.text(), this::variable),
                    property.origin());
        } catch (IllegalArgumentException _) {
            throw property.error(
                    "a ${NAME} in the value is not set in the environment; set it, or write ${NAME:default}");
        }
    }

    private @Nullable String variable(String name) {
        return Stream.of(arguments, system, environment)
                .map(source -> source.get(name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Leaves out the values, some of which are secret. */
    @Override
    public String toString() {
        return file == null ? "the configuration" : file.toString();
    }
}
