package io.leanleaf.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A field of a row as people see it. A field whose name ends in {@code Seconds} is a duration. */
record Column(String field) {
    private static final String SECONDS = "Seconds";

    /** The columns for fields that are separated by spaces. */
    static List<Column> of(String fields) {
        return Arrays.stream(fields.split(" ")).map(Column::new).toList();
    }

    /** Has no space, so that a table can be cut into fields. */
    String heading() {
        return field.replace(SECONDS, "").replaceAll("(?=[A-Z])", "-").toUpperCase(Locale.ROOT);
    }

    String cell(Fields row) {
        Object value = row.get(field);
        return field.endsWith(SECONDS) && value instanceof Number seconds
                ? Text.duration(seconds.longValue())
                : Text.of(value);
    }
}
