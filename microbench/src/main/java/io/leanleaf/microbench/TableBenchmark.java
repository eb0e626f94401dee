package io.leanleaf.microbench;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.table.TargetIndex;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** A route table of 100,000 routes, without sessions or output. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(TableBenchmark.ROUTES)
public class TableBenchmark {
    static final int ROUTES = 100_000;

    private final List<MacIpRoute> routes = Routes.shuffled(ROUTES, 1);
    private final List<MacIpRoute> wanted = Routes.shuffled(ROUTES, 2);
    private final Source source = new Source(Routes.PE, Source.Kind.CLIENT);
    private final RouteTable table = filledFrom(source);

    /** From empty, so it includes the table's growth. */
    @Benchmark
    public RouteTable fill() {
        return filledFrom(new Source(Routes.PE, Source.Kind.CLIENT));
    }

    @Benchmark
    public void withdrawAndAnnounce() {
        for (MacIpRoute route : wanted) {
            table.withdraw(source, route, 0);
            table.announce(source, route, 0, Routes.ATTRIBUTES);
        }
    }

    @Benchmark
    public void findByRoute(Blackhole sink) {
        for (MacIpRoute route : wanted) {
            sink.consume(table.bestOf(route));
        }
    }

    /** What a pull does. */
    @Benchmark
    public void findByMac(Blackhole sink) {
        TargetIndex index = requireNonNull(table.index(Routes.TARGET));
        for (MacIpRoute route : wanted) {
            index.forEachOfMac(route.mac().bits(), sink::consume);
        }
    }

    private RouteTable filledFrom(Source from) {
        RouteTable filled = new RouteTable();
        routes.forEach(route -> filled.announce(from, route, 0, Routes.ATTRIBUTES));
        return filled;
    }
}
