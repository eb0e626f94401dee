package io.leanleaf.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** The entry point. Every failure becomes one line and an {@link Exit} code here. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // HttpURLConnection would otherwise send a command again after a broken connection.
        System.setProperty("sun.net.http.retryPost", "false");
        System.exit(run(List.of(arguments), System.getenv(), open(FileDescriptor.out), open(FileDescriptor.err)));
    }

    private static Writer open(FileDescriptor descriptor) {
        return new BufferedWriter(new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8));
    }

    static int run(List<String> arguments, Map<String, String> environment, Writer out, Writer err) {
        PrintWriter errors = new PrintWriter(err);
        CommandLine commandLine = new CommandLine(new Leanleaf(environment, new Output(out)));
        LauncherCommands.all().forEach(command -> commandLine.addSubcommand(command.name(), command));
        commandLine.getCommandSpec().usageMessage().exitCodeList(Exit.meanings());
        return commandLine
                .setOut(new PrintWriter(out))
                .setErr(errors)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, _) -> report(misuse(problem), errors))
                .setExecutionExceptionHandler((problem, _, _) -> report(
                        problem instanceof Failure failure ? failure : new Failure(Exit.BROKEN, problem.toString()),
                        errors))
                .execute(arguments.toArray(String[]::new));
    }

    private static Failure misuse(ParameterException problem) {
        CommandSpec command = problem.getCommandLine().getCommandSpec();
        String message = String.valueOf(problem.getMessage()).replaceFirst("^Error: ", "");
        return new Failure(Exit.USAGE, message + " (see '" + command.qualifiedName() + " --help')");
    }

    private static int report(Failure failure, PrintWriter errors) {
        if (failure.exit() != Exit.OK) {
            errors.println("leanleaf: " + Text.line(String.valueOf(failure.getMessage())));
            errors.flush();
        }
        return failure.exit().code;
    }
}
