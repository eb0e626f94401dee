package io.leanleaf.cli;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values as people read them. Nothing that comes out of here can steer a terminal or start a line. */
final class Text {
    static final String ABSENT = "-";

    private Text() {}

    static String of(@Nullable Object value) {
        String text = switch (value) {
            case null -> "";
            case Boolean yes -> yes ? "yes" : "no";
            case List<?> list -> list.stream().map(Text::of).collect(Collectors.joining(","));
            default -> escape(value.toString());
        };
        return text.isEmpty() ? ABSENT : text;
    }

    /** A message of several lines as one. */
    static String line(String message) {
        return escape(message.strip().replaceAll("(?<=[:.;])\\s*\\n\\s*", " ").replaceAll("\\s*\\n\\s*", "; "));
    }

    static String escape(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); ) {
            int point = text.codePointAt(at);
            at += Character.charCount(point);
            switch (Character.getType(point)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR,
                        Character.SURROGATE ->
                    safe.append(point <= 0xff ? "\\x%02x".formatted(point) : "\\u{%x}".formatted(point));
                default -> safe.appendCodePoint(point);
            }
        }
        return safe.toString();
    }

    /** The two largest units, as in {@code 3d04h} and {@code 5m07s}. */
    static String duration(long seconds) {
        Duration time = Duration.ofSeconds(seconds);
        if (time.toDays() > 0) {
            return String.format(Locale.ROOT, "%dd%02dh", time.toDays(), time.toHoursPart());
        }
        if (time.toHours() > 0) {
            return String.format(Locale.ROOT, "%dh%02dm", time.toHours(), time.toMinutesPart());
        }
        return time.toMinutes() > 0
                ? String.format(Locale.ROOT, "%dm%02ds", time.toMinutes(), time.toSecondsPart())
                : seconds + "s";
    }
}
