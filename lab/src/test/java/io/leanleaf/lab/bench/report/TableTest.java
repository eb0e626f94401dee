package io.leanleaf.lab.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TableTest {
    private final Table table = new Table("ours");

    @Test
    void givesMediansAndRatios() {
        DoubleStream.of(9, 0.5, 0.25).forEach(time -> table.add("a", "ours", new Result().put(Figure.TIME, time)));
        DoubleStream.of(1000, 2000).forEach(time -> table.add("a", "theirs", new Result().put(Figure.TIME, time)));
        assertThat(table.toMarkdown()).isEqualTo("""
                | Case | Peer | Time (s) | Time ÷ ours |
                | --- | --- | --- | --- |
                | a | ours | 0.5 |  |
                | a | theirs | 1,500 | 3,000 |
                """);
    }

    @Test
    void oneFailedRunTakesAllFiguresOfItsRow() {
        table.add("a", "ours", new Result().put(Figure.TIME, 1));
        table.add("a", "theirs", new Result().put(Figure.TIME, 2));
        table.fail("a", "ours", "a wrong route\nand its log");
        assertThat(table.toMarkdown()).contains("| a | ours |  | a wrong route |\n", "| a | theirs | 2 |  |\n");
    }

    @Test
    void percentilesAreByNearestRank() {
        Latencies times = new Latencies(IntStream.range(0, 200)
                .mapToObj(i -> Duration.ofMillis(200 - i))
                .toList());
        assertThat(Stream.of(50, 99, 100)
                        .map(percent -> times.percentile(percent).toMillis()))
                .containsExactly(100L, 198L, 200L);
    }
}
