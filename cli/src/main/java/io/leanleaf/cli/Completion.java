package io.leanleaf.cli;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print the completion script for bash and zsh.",
        footer = "Load it with: source <(leanleaf completion)")
final class Completion implements Runnable {
    @ParentCommand
    @Nullable
    Leanleaf parent;

    @Spec
    @Nullable
    CommandSpec spec;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Override
    public void run() {
        CommandSpec top = requireNonNull(spec).root();
        Output output = requireNonNull(parent).output();
        output.write(AutoComplete.bash(top.name(), top.commandLine()));
        output.flush();
    }
}
