package io.leanleaf.lab.bench.report;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The figures of one run, in the order of their columns. */
public final class Result {
    private static final double BYTES_PER_MB = 1 << 20;

    private final Map<Figure, Double> values = new LinkedHashMap<>();

    public Result put(Figure figure, double value) {
        values.put(figure, value);
        return this;
    }

    public Result put(Figure figure, Duration time) {
        return switch (figure.unit()) {
            case "s" -> put(figure, time.toNanos() / 1e9);
            case "ms" -> put(figure, time.toNanos() / 1e6);
            default -> throw new IllegalArgumentException(figure + " is not a time");
        };
    }

    public Result putMegabytes(Figure figure, long bytes) {
        return put(figure, bytes / BYTES_PER_MB);
    }

    Map<Figure, Double> values() {
        return values;
    }

    @Override
    public String toString() {
        return values.entrySet().stream()
                .map(entry -> (entry.getKey().name() + " " + Table.format(entry.getValue()) + " "
                                + entry.getKey().unit())
                        .strip())
                .collect(Collectors.joining(", "));
    }
}
