package io.leanleaf.dataplane.rules;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a rule copied a frame to NFLOG. */
public enum Report {
    /** A gate stopped or diverted it. */
    SOURCE,
    NEIGHBOR,
    /** It went to the tunnel, for a destination without an entry. */
    MISS,
    /** It came from the tunnel, as the ARP reply or advertisement of a source without an entry. */
    REPLY,
    /** It is a relay probe that came back. */
    ECHO;

    private static final Map<String, Report> BY_PREFIX =
            Stream.of(values()).collect(Collectors.toUnmodifiableMap(Report::prefix, report -> report));

    public static @Nullable Report of(String prefix) {
        return BY_PREFIX.get(prefix);
    }

    String prefix() {
        return name().toLowerCase(Locale.ROOT);
    }
}
