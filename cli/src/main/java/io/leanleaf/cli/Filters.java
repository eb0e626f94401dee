package io.leanleaf.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code show} and {@code watch} select by. */
final class Filters extends HostFilters {
    @Option(names = "--peer", paramLabel = "ADDRESS", description = "Only this BGP peer or VTEP.")
    @Nullable
    String peer;

    @Override
    Fields query() {
        return super.query().with("peer", peer);
    }
}
