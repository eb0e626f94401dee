package io.leanleaf.lab.bench;

import io.leanleaf.lab.bench.report.Result;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** One row of a suite for each of its peers. {@code name} selects it, and {@code size} says what it runs. */
record Case(String name, String size, List<Peer> peers, Function<Trial, Result> measure) {
    @SuppressWarnings("AnnotateFormatMethod")
    static String size(String format, Object... numbers) {
        return String.format(Locale.ROOT, format, numbers);
    }

    String title() {
        return name + ": " + size;
    }
}
