package io.leanleaf.service.config;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The properties of one source, by canonical key. It notes which were read, so that the rest can be refused. */
final class Layer {
    private final NavigableMap<String, Property> byKey = new TreeMap<>();
    private final Map<String, Property> unread = new LinkedHashMap<>();
    private final boolean shared;

    /** A {@code shared} source, such as the environment, also holds names that are meant for other programs. */
    Layer(List<Property> properties, boolean shared) {
        this.shared = shared;
        for (Property property : properties) {
            String key = Property.canonical(property.key());
            Property earlier = byKey.put(key, property);
            if (earlier != null) {
                throw property.error("given twice, first in " + earlier.origin());
            }
            unread.put(key, property);
        }
    }

    boolean isShared() {
        return shared;
    }

    @Nullable
    Property take(String key) {
        unread.remove(key);
        return byKey.get(key);
    }

    /** The properties whose canonical key starts with {@code prefix}. */
    SortedMap<String, Property> below(String prefix) {
        return byKey.subMap(prefix, prefix + Character.MAX_VALUE);
    }

    /** Passes over a list that a source of higher precedence replaces. */
    void dropList(String key) {
        unread.remove(key);
        below(key + "[").keySet().forEach(unread::remove);
    }

    Collection<Property> unread() {
        return unread.values();
    }
}
