package io.leanleaf.lab.bench;

import io.leanleaf.lab.node.Frr;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. A size that is given replaces that of every case that has it. */
@Command(
        name = "bin/bench",
        sortOptions = false,
        sortSynopsis = false,
        usageHelpWidth = 110,
        description = "Measures Leanleaf beside other software, and prints medians as Markdown.")
final class Options {
    @Parameters(paramLabel = "SUITE[/CASE]", description = "What to run; by default everything. See --list.")
    List<String> selectors = new ArrayList<>();

    @Option(names = "--runs", paramLabel = "N", description = "Runs of each case and peer (${DEFAULT-VALUE}).")
    int runs = 3;

    @Option(names = "--peers", split = ",", paramLabel = "PEER", description = "Any of ${COMPLETION-CANDIDATES}.")
    List<Peer> peers = new ArrayList<>();

    @Option(names = "--bgpd", paramLabel = "PATH", description = "FRR's bgpd (${DEFAULT-VALUE}).")
    Path bgpd = Frr.DAEMONS.resolve("bgpd");

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "The longest for one phase (${DEFAULT-VALUE}).")
    int timeout = 120;

    @Option(names = "--clients", paramLabel = "N", description = "Clients or simulated PEs.")
    private @Nullable Integer clients;

    @Option(names = "--routes", paramLabel = "N", description = "Routes of each client or simulated PE.")
    private @Nullable Integer routes;

    @Option(names = "--per-update", paramLabel = "N", description = "Routes in an UPDATE.")
    private @Nullable Integer perUpdate;

    @Option(names = "--vpns", paramLabel = "N", description = "VPNs that the routes are spread over.")
    private @Nullable Integer vpns;

    @Option(names = "--pulls", paramLabel = "N", description = "MACs that each PE pulls.")
    private @Nullable Integer pulls;

    @Option(names = "--macs", paramLabel = "N", description = "MACs in the suites with real PEs.")
    private @Nullable Integer macs;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A key below leanleaf, for all our daemons.")
    Map<String, String> settings = new HashMap<>();

    @Option(names = "--reflector-env", paramLabel = "NAME=VALUE", description = "Environment of our reflector.")
    Map<String, String> reflectorEnvironment = new HashMap<>();

    @Option(names = "--pe-env", paramLabel = "NAME=VALUE", description = "Environment of our PEs.")
    Map<String, String> peEnvironment = new HashMap<>();

    /** Read by {@code bin/bench}. */
    @Option(names = "--no-build", description = "Use the last build, even if a source is newer.")
    boolean noBuild;

    @Option(names = "--list", description = "List the suites and their cases.")
    boolean list;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    int clients(int usual) {
        return size("--clients", clients, usual);
    }

    int routes(int usual) {
        return size("--routes", routes, usual);
    }

    int perUpdate(int usual) {
        return size("--per-update", perUpdate, usual);
    }

    int vpns(int usual) {
        return size("--vpns", vpns, usual);
    }

    int pulls(int usual) {
        return size("--pulls", pulls, usual);
    }

    int macs(int usual) {
        return size("--macs", macs, usual);
    }

    boolean includes(Peer peer) {
        return peers.isEmpty() || peers.contains(peer);
    }

    static int size(String option, @Nullable Integer given, int usual) {
        if (given != null && (given < 1 || given > 16_000_000)) {
            throw new IllegalArgumentException(option + " must be from 1 to 16000000, not " + given);
        }
        return given == null ? usual : given;
    }
}
