package io.leanleaf.service.tools;

import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.linux.Linux;
import io.leanleaf.service.config.ConfigException;
import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.Warnings;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.telemetry.LogText;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** {@code leanleaf check}, {@code cleanup} and {@code doctor}. */
public final class Tools {
    static final int FAILED = 1;
    static final int USAGE = 2;

    private static final String HELP = """
            Usage: leanleaf check --config FILE [--role pe|reflector] [--json] [--key=value]...
                     Checks a configuration as a daemon would read it here, with this environment.
                   leanleaf doctor [--config FILE] [--url URL] [--json]
                     Names what is wrong on this node, and how to mend it. Exits with 1 if anything is.
                   leanleaf cleanup [--config FILE] [--url URL] [--json]
                     Removes what a stopped daemon left in the kernel. Its hosts lose the fabric.
            """;

    private Tools() {}

    public static void main(String[] args) {
        System.exit(run(List.of(args), System.out, System.err));
    }

    public static int run(List<String> args, PrintStream out, PrintStream err) {
        if (args.isEmpty() || args.contains("--help") || args.contains("-h")) {
            out.print(HELP);
            return 0;
        }
        String command = args.getFirst();
        ToolOptions options;
        try {
            options = ToolOptions.parse(command, args.subList(1, args.size()));
        } catch (ConfigException | IllegalArgumentException e) {
            err.println("leanleaf " + command + ": " + LogText.escape(String.valueOf(e.getMessage())));
            return USAGE;
        }
        try {
            return switch (command) {
                case "check" -> check(options, out);
                case "cleanup" -> cleanup(options, out);
                default -> new Doctor(Linux::diagnose).run(options, out);
            };
        } catch (ConfigException | KernelException | Refusal e) {
            String message = String.valueOf(e.getMessage());
            if (options.json()) {
                out.println(ToolJson.write(Map.of("error", message)));
            }
            err.println("leanleaf " + command + ": " + LogText.escape(message));
            return FAILED;
        }
    }

    private static int check(ToolOptions options, PrintStream out) {
        Configuration configuration = Configuration.load(options.sources());
        Settings settings = configuration.settings();
        List<String> warnings = Warnings.of(configuration, options.role());
        if (options.json()) {
            out.println(ToolJson.write(new TreeMap<>(Map.of("settings", settings, "warnings", warnings))));
            return 0;
        }
        warnings.forEach(warning -> out.println("warning: " + warning));
        out.println(LogText.escape(options.sources() + " is valid: AS " + settings.asn() + ", router id "
                + settings.routerId() + ", VPNs: " + settings.vpns().size()));
        return 0;
    }

    private static int cleanup(ToolOptions options, PrintStream out) {
        DaemonClient daemon = new DaemonClient(options.urlOf(options.configuration()));
        if (daemon.isRunning()) {
            throw new Refusal("a daemon answers at " + daemon + " and would put everything back; stop it first");
        }
        List<String> removed = Linux.cleanup();
        if (options.json()) {
            out.println(ToolJson.write(Map.of("items", removed)));
        } else if (removed.isEmpty()) {
            out.println("Nothing of Leanleaf's is in the kernel");
        } else {
            removed.forEach(thing -> out.println("Removed " + LogText.escape(thing)));
        }
        return 0;
    }
}
