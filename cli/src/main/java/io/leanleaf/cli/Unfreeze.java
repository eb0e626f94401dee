package io.leanleaf.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "unfreeze", description = "Thaw MACs and IPs that were frozen for moving too often.")
final class Unfreeze extends ApiCommand {
    @Mixin
    HostFilters filters = new HostFilters();

    @Override
    void run(Api api, Output output) {
        change(api, output, "unfreeze", filters.query());
    }
}
