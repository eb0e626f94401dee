package io.leanleaf.cli;

import picocli.CommandLine.Command;

@Command(name = "reload", description = "Make the daemon read its configuration again.")
final class Reload extends ApiCommand {
    @Override
    void run(Api api, Output output) {
        change(api, output, "reload", new Fields());
    }
}
