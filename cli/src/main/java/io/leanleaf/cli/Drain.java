package io.leanleaf.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code withdraw} and its inverse, which name a drain in the same way. */
abstract class Drain extends ApiCommand {
    @ArgGroup(multiplicity = "1")
    Scope scope = new Scope();

    @Option(names = "--vpn", paramLabel = "VPN", description = "Only in this VPN, by name or VNI. Default: in all.")
    @Nullable
    String vpn;

    @Option(
            names = "--to",
            paramLabel = "PE",
            description = "The VTEP of the PE that takes over. Default: by preference.")
    @Nullable
    String to;

    static final class Scope {
        @Option(names = "--customer", required = true, paramLabel = "N", description = "One customer.")
        @Nullable
        Long customer;

        @Option(
                names = "--interface",
                required = true,
                paramLabel = "NAME",
                description = "Every customer on an interface.")
        @Nullable
        String carrier;

        @Option(names = "--all", required = true, description = "Everything behind the PE.")
        boolean all;
    }

    final Fields request() {
        return new Fields()
                .with("customer", scope.customer)
                .with("interface", scope.carrier)
                .with("all", scope.all)
                .with("vpn", vpn)
                .with("to", to);
    }

    @Command(name = "withdraw", description = "Drain a customer, an interface or a whole PE.")
    static final class Withdraw extends Drain {
        @Override
        void run(Api api, Output output) {
            change(api, output, "withdraw", request());
        }
    }

    @Command(name = "restore", description = "End a drain.")
    static final class Restore extends Drain {
        @Override
        void run(Api api, Output output) {
            change(api, output, "restore", request());
        }
    }
}
