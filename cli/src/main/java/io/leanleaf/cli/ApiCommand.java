package io.leanleaf.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** A command that talks to a daemon. */
@Command(sortOptions = false, sortSynopsis = false)
abstract class ApiCommand implements Runnable {
    private static final int LAST = 100;

    @ParentCommand
    @Nullable
    Leanleaf parent;

    @Option(names = "--json", order = LAST, description = Leanleaf.JSON_HELP)
    boolean json;

    @Option(names = "--url", order = LAST + 1, paramLabel = "URL", description = Leanleaf.URL_HELP)
    @Nullable
    String url;

    @Option(names = "--token-file", order = LAST + 2, paramLabel = "FILE", description = Leanleaf.TOKEN_HELP)
    @Nullable
    Path tokenFile;

    @Option(
            names = {"-h", "--help"},
            order = LAST + 3,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    abstract void run(Api api, Output output);

    @Override
    public final void run() {
        Leanleaf top = requireNonNull(parent);
        json |= top.json;
        run(top.api(url, tokenFile), top.output());
        top.output().flush();
    }

    /** Asks for a change, and prints what the daemon says it did. */
    final void change(Api api, Output output, String action, Fields request) {
        Fields answer = api.post(action, request);
        if (json) {
            output.line(Json.write(answer));
        } else {
            answer.text("message").lines().forEach(line -> output.line(Text.escape(line)));
        }
    }
}
