package io.leanleaf.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A JSON object or a query, in order. A value is null, a string, a number, a boolean, a list or another of these. */
final class Fields {
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    /** Adds a field, unless it has no value. */
    Fields with(String name, @Nullable Object value) {
        if (value != null) {
            put(name, value);
        }
        return this;
    }

    void put(String name, @Nullable Object value) {
        values.put(name, value);
    }

    @Nullable
    Object get(String name) {
        return values.get(name);
    }

    Set<String> names() {
        return values.keySet();
    }

    String text(String name) {
        if (get(name) instanceof String text) {
            return text;
        }
        throw missing(name);
    }

    List<Fields> objects(String name) {
        if (get(name) instanceof List<?> list && list.stream().allMatch(Fields.class::isInstance)) {
            return list.stream().map(Fields.class::cast).toList();
        }
        throw missing(name);
    }

    private static Failure missing(String name) {
        return new Failure(Exit.BROKEN, "the answer has no proper '" + name + "': is that a Leanleaf daemon?");
    }
}
