package io.leanleaf.cli;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;

/** The top command, and what all commands share. */
@Command(
        name = "leanleaf",
        description = "An EVPN-VXLAN route reflector and PE agent in which the edge stays small.",
        synopsisSubcommandLabel = "COMMAND",
        exitCodeListHeading = "Exit codes:%n",
        versionProvider = Leanleaf.Version.class,
        subcommands = {
            Show.class,
            Locate.class,
            Watch.class,
            Drain.Withdraw.class,
            Drain.Restore.class,
            Unfreeze.class,
            Reload.class,
            Completion.class,
            HelpCommand.class
        })
final class Leanleaf {
    private static final String DEFAULT_URL = "http://127.0.0.1:8179";

    static final String URL_HELP = "The daemon's API. Default: LEANLEAF_URL, or " + DEFAULT_URL + ".";
    static final String TOKEN_HELP = "Holds the API token. Default: the token in LEANLEAF_TOKEN.";
    static final String JSON_HELP = "Print JSON.";

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Print the version.")
    boolean version;

    @Option(names = "--url", paramLabel = "URL", description = URL_HELP)
    @Nullable
    String url;

    @Option(names = "--token-file", paramLabel = "FILE", description = TOKEN_HELP)
    @Nullable
    Path tokenFile;

    @Option(names = "--json", description = JSON_HELP)
    boolean json;

    private final Map<String, String> environment;
    private final Output output;

    Leanleaf(Map<String, String> environment, Output output) {
        this.environment = environment;
        this.output = output;
    }

    Output output() {
        return output;
    }

    /** A command's own options win over those that stand before it, and those over the environment. */
    Api api(@Nullable String commandUrl, @Nullable Path commandTokenFile) {
        String address = commandUrl != null ? commandUrl : url;
        Path file = commandTokenFile != null ? commandTokenFile : tokenFile;
        return new Api(
                Endpoint.parse(
                        address != null ? address : variable("LEANLEAF_URL").orElse(DEFAULT_URL)),
                file != null
                        ? Token.read(file)
                        : variable("LEANLEAF_TOKEN")
                                .map(text -> Token.check(text, "LEANLEAF_TOKEN"))
                                .orElse(null));
    }

    private Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Leanleaf.class.getPackage().getImplementationVersion();
            return new String[] {"leanleaf " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
