package io.leanleaf.cli;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "watch", description = "Print events as they happen, one a line, until interrupted.")
final class Watch extends ApiCommand {
    @Mixin
    Filters filters = new Filters();

    @Override
    void run(Api api, Output output) {
        DateTimeFormatter clock =
                DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());
        api.follow("events", filters.query(), event -> {
            output.line(json ? Json.write(event) : clock.format(timeOf(event)) + " " + describe(event));
            output.flush();
        });
    }

    private static Instant timeOf(Fields event) {
        return event.get("time") instanceof String time ? Instant.parse(time) : Instant.now();
    }

    private static String describe(Fields event) {
        StringBuilder line = new StringBuilder("%-19s".formatted(Text.of(event.get("kind"))));
        for (String name : List.of("vpn", "peer", "mac", "ip")) {
            if (event.get(name) != null) {
                line.append(' ').append(name).append('=').append(Text.of(event.get(name)));
            }
        }
        if (event.get("detail") instanceof String detail) {
            line.append("  ").append(Text.escape(detail));
        }
        return line.toString().stripTrailing();
    }
}
