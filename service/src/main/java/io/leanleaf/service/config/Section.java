package io.leanleaf.service.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the keys below one prefix. A parser throws {@link IllegalArgumentException} with what is allowed, and the section
 * adds the key and its place. An empty value counts as absent.
 */
final class Section {
    private static final Pattern INDEX = Pattern.compile("\\[(\\d{1,9})]");

    private final String path;
    private final String origin;
    private final List<Layer> layers;
    private final KeyCatalog catalog;

    Section(String path, String origin, List<Layer> layers, KeyCatalog catalog) {
        this.path = path;
        this.origin = origin;
        this.layers = layers;
        this.catalog = catalog;
    }

    Section section(String name) {
        return new Section(path + "." + name, origin, layers, catalog);
    }

    <T> T get(String name, String fallback, Function<String, T> parser) {
        note(name, fallback);
        return find(name, parser).orElseGet(() -> parser.apply(fallback));
    }

    <T> Optional<T> find(String name, Function<String, T> parser) {
        note(name, "");
        return property(name).map(property -> parse(property, property.text(), parser));
    }

    <T> T require(String name, Function<String, T> parser) {
        return find(name, parser).orElseThrow(() -> missing(name));
    }

    /** A list of plain values, or one value with commas. */
    <T> List<T> values(String name, Function<String, T> parser) {
        note(name, "");
        String key = keyOf(name);
        List<T> values = new ArrayList<>();
        for (Layer layer : holderOf(key)) {
            Stream.concat(Stream.of(key), items(layer, key).keySet().stream().map(index -> key + "[" + index + "]"))
                    .flatMap(item -> Stream.ofNullable(layer.take(item)))
                    .forEach(property -> Stream.of(property.text().split(",", -1))
                            .filter(text -> !text.isBlank())
                            .forEach(text -> values.add(parse(property, text, parser))));
        }
        return List.copyOf(values);
    }

    /** A list whose items have keys. */
    <T> List<T> sections(String name, Function<Section, T> reader) {
        catalog.addList(plainKey(name));
        String key = keyOf(name);
        List<T> values = new ArrayList<>();
        for (Layer layer : holderOf(key)) {
            Property whole = layer.take(key);
            if (whole != null && !whole.text().isBlank()) {
                throw whole.error("must be a list of entries, each with keys of its own");
            }
            items(layer, key)
                    .forEach((index, first) -> values.add(reader.apply(new Section(
                            path + "." + name + "[" + index + "]", first.origin(), List.of(layer), catalog))));
        }
        return List.copyOf(values);
    }

    /** An error about a key, at the place where it or else its section is written. */
    ConfigException error(String name, String problem) {
        return property(name)
                .orElse(new Property(path + "." + name, "", origin))
                .error(problem);
    }

    /** As in Spring Boot, a list comes whole from the first source that has it. */
    private List<Layer> holderOf(String key) {
        List<Layer> holders = layers.stream()
                .filter(layer ->
                        layer.take(key) != null || !layer.below(key + "[").isEmpty())
                .toList();
        holders.stream().skip(1).forEach(layer -> layer.dropList(key));
        return holders.stream().limit(1).toList();
    }

    private static SortedMap<Integer, Property> items(Layer layer, String key) {
        SortedMap<Integer, Property> items = new TreeMap<>();
        layer.below(key + "[").forEach((itemKey, property) -> {
            Matcher index = INDEX.matcher(itemKey).region(key.length(), itemKey.length());
            if (index.lookingAt()) {
                items.putIfAbsent(Integer.valueOf(index.group(1)), property);
            }
        });
        return items;
    }

    private Optional<Property> property(String name) {
        String key = keyOf(name);
        List<Property> all = layers.stream()
                .flatMap(layer -> Stream.ofNullable(layer.take(key)))
                .toList();
        return all.stream().findFirst().filter(property -> !property.text().isBlank());
    }

    private ConfigException missing(String name) {
        String key = keyOf(name);
        for (Layer layer : layers) {
            for (Property property : layer.unread()) {
                String typed = Property.canonical(property.key());
                if (!layer.isShared() && typed.startsWith(keyOf("")) && KeyCatalog.isNear(typed, key)) {
                    return property.error("unknown key; did you mean " + name + "?");
                }
            }
        }
        return error(name, "this key is required");
    }

    private static <T> T parse(Property property, String text, Function<String, T> parser) {
        try {
            return parser.apply(text.strip());
        } catch (IllegalArgumentException | ConfigException e) {
            throw property.error(String.valueOf(e.getMessage()));
        }
    }

    private String keyOf(String name) {
        return Property.canonical(path + name);
    }

    private void note(String name, String fallback) {
        catalog.add(plainKey(name), fallback);
    }

    private String plainKey(String name) {
        return INDEX.matcher(path).replaceAll("[]") + "." + name;
    }
}
