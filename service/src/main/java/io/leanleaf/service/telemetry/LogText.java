package io.leanleaf.service.telemetry;

import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.pattern.ClassicConverter;
import ch.qos.logback.classic.spi.ILoggingEvent;
import java.util.regex.Pattern;

/** Keeps text from peers, hosts and files from forging a log line or steering a terminal. */
public final class LogText extends ClassicConverter {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private LogText() {}

    /** Teaches Logback the conversion word {@code %escaped}, and returns a pattern that uses it. */
    public static String install() {
        PatternLayout.DEFAULT_CONVERTER_SUPPLIER_MAP.put("escaped", LogText::new);
        return "%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5p %escaped%n%ex";
    }

    public static String escape(String text) {
        return CONTROL.matcher(text)
                .replaceAll(match -> "\\\\u%04x".formatted(match.group().codePointAt(0)));
    }

    @Override
    public String convert(ILoggingEvent event) {
        return escape(String.valueOf(event.getFormattedMessage()));
    }
}
