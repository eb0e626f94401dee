package io.leanleaf.service.config;

import java.util.Locale;
import java.util.regex.Pattern;

/** A key and its value as they were typed, and where. */
record Property(String key, String text, String origin) {
    private static final Pattern SEPARATORS = Pattern.compile("[-_.]");

    /** The form in which all spellings of a key are equal: {@code hold-time}, {@code holdTime} and {@code HOLD_TIME}. */
    static String canonical(String key) {
        return SEPARATORS.matcher(key).replaceAll("").toLowerCase(Locale.ROOT);
    }

    /** The part of the key before the first dot, in lower case. */
    String root() {
        int dot = key.indexOf('.');
        return (dot < 0 ? key : key.substring(0, dot)).toLowerCase(Locale.ROOT);
    }

    ConfigException error(String problem) {
        return new ConfigException(origin + ": " + key + ": " + problem);
    }
}
