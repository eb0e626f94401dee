package io.leanleaf.cli;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints one page of a listing before it asks for the next, so a listing of any length needs the memory of one page. */
@Command(name = "show", description = "List peers, vpns, macs, neighbors, routes or customers.")
final class Show extends ApiCommand {
    private static final int PAGE = 10_000;

    @Parameters(
            paramLabel = "TABLE",
            completionCandidates = Listing.Names.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    String table = "";

    @Mixin
    Filters filters = new Filters();

    @Option(names = "--limit", paramLabel = "N", description = "Print at most N rows.")
    long limit = Long.MAX_VALUE;

    @Override
    void run(Api api, Output output) {
        Listing listing = Listing.named(table);
        if (limit < 1) {
            throw new Failure(Exit.USAGE, "--limit must be at least 1, not " + limit);
        }
        RowPrinter printer = json ? new JsonArray(output) : new Table(listing.columns(), output);
        long wanted = limit;
        long offset = 0;
        while (true) {
            Fields page = api.get(
                    listing.path(), filters.query().with("offset", offset).with("limit", Math.min(wanted, PAGE)));
            List<Fields> rows = page.objects("items").stream().limit(wanted).toList();
            printer.print(rows);
            output.flush();
            wanted -= rows.size();
            if (wanted == 0 || !(page.get("next") instanceof Number next)) {
                break;
            }
            if (next.longValue() <= offset) {
                throw new Failure(Exit.BROKEN, "the daemon's pages do not advance beyond row " + offset);
            }
            offset = next.longValue();
        }
        printer.finish();
    }
}
