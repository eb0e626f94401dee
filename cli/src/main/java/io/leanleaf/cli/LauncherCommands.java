package io.leanleaf.cli;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The commands that the launcher gives to the daemons' code. They are here for the help and for completion. */
final class LauncherCommands {
    private LauncherCommands() {}

    static List<CommandSpec> all() {
        return List.of(
                command("reflector", "Run the route reflector and its relay.", config()),
                command("pe", "Run the PE agent.", config()),
                command(
                        "check",
                        "Check a configuration, and change nothing.",
                        config(),
                        OptionSpec.builder("--role")
                                .paramLabel("ROLE")
                                .type(String.class)
                                .completionCandidates(List.of("reflector", "pe"))
                                .description("Check it for a reflector or a pe."),
                        json()),
                command("prepare", "Make the start-up cache of an unpacked release."),
                command("cleanup", "Remove all that Leanleaf made in the kernel.", config(), url(), json()),
                command("doctor", "Name what is wrong on this node, and how to mend it.", config(), url(), json()));
    }

    private static OptionSpec.Builder config() {
        return OptionSpec.builder("--config")
                .paramLabel("FILE")
                .type(File.class)
                .description("The configuration file.");
    }

    private static OptionSpec.Builder url() {
        return OptionSpec.builder("--url").paramLabel("URL").type(String.class).description(Leanleaf.URL_HELP);
    }

    private static OptionSpec.Builder json() {
        return OptionSpec.builder("--json").description(Leanleaf.JSON_HELP);
    }

    private static CommandSpec command(String name, String description, OptionSpec.Builder... options) {
        Runnable misplaced = () -> {
            throw new Failure(Exit.USAGE, "'" + name + "' must be the first argument of the leanleaf launcher");
        };
        CommandSpec command = CommandSpec.wrapWithoutInspection(misplaced).name(name);
        command.usageMessage().description(description);
        Arrays.stream(options).forEach(option -> command.addOption(option.build()));
        return command.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }
}
