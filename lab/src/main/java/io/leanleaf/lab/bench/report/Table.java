package io.leanleaf.lab.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The medians of a suite: a row for each case and peer. A row with a failed run shows the failure and no figure. */
public final class Table {
    private record Row(String scenario, String peer) {}

    private final String reference;
    private final Map<Row, List<Result>> results = new LinkedHashMap<>();
    private final Map<Row, String> failures = new HashMap<>();

    /** Ratios are to the peer named {@code reference}. */
    public Table(String reference) {
        this.reference = reference;
    }

    public void add(String scenario, String peer, Result result) {
        results.computeIfAbsent(new Row(scenario, peer), _ -> new ArrayList<>()).add(result);
    }

    public void fail(String scenario, String peer, String reason) {
        Row row = new Row(scenario, peer);
        results.put(row, new ArrayList<>());
        failures.put(row, reason.lines().findFirst().orElse("").replace("|", "\\|"));
    }

    public boolean hasFailed(String scenario, String peer) {
        return failures.containsKey(new Row(scenario, peer));
    }

    public boolean hasFailures() {
        return !failures.isEmpty();
    }

    public String toMarkdown() {
        Map<String, Function<Row, String>> columns = new LinkedHashMap<>();
        columns.put("Case", Row::scenario);
        columns.put("Peer", Row::peer);
        results.values().stream()
                .flatMap(List::stream)
                .flatMap(result -> result.values().keySet().stream())
                .forEach(figure -> {
                    columns.put(
                            figure.heading(),
                            row -> median(row, figure).map(Table::format).orElse(""));
                    if (figure.compared()
                            && results.keySet().stream()
                                    .anyMatch(row -> !ratio(row, figure).isEmpty())) {
                        columns.put(figure.name() + " ÷ ours", row -> ratio(row, figure));
                    }
                });
        if (hasFailures()) {
            columns.put("Failure", row -> failures.getOrDefault(row, ""));
        }
        StringBuilder text = new StringBuilder(line(columns.keySet().stream()));
        text.append(line(columns.keySet().stream().map(_ -> "---")));
        results.keySet()
                .forEach(row -> text.append(line(columns.values().stream().map(cell -> cell.apply(row)))));
        return text.toString();
    }

    private Optional<Double> median(Row row, Figure figure) {
        List<Double> sorted = results.getOrDefault(row, List.of()).stream()
                .flatMap(result -> Stream.ofNullable(result.values().get(figure)))
                .sorted()
                .toList();
        int count = sorted.size();
        return count == 0 ? Optional.empty() : Optional.of((sorted.get((count - 1) / 2) + sorted.get(count / 2)) / 2);
    }

    private String ratio(Row row, Figure figure) {
        return median(new Row(row.scenario(), reference), figure)
                .filter(ours -> ours > 0 && !row.peer().equals(reference))
                .flatMap(ours -> median(row, figure).map(theirs -> format(theirs / ours)))
                .orElse("");
    }

    private static String line(Stream<String> cells) {
        return cells.collect(Collectors.joining(" | ", "| ", " |\n"));
    }

    /** Whole numbers from 100, and three digits below. */
    static String format(double value) {
        return value >= 100
                ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
