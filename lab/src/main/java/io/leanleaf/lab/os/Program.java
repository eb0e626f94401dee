package io.leanleaf.lab.os;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;

/** A process that the lab started, with its output in a file. */
public final class Program implements AutoCloseable {
    private static final Duration EXIT_DEADLINE = Duration.ofMinutes(2);
    private static final int SIGHUP = 1;
    private static final int SIGCONT = 18;
    private static final int SIGSTOP = 19;

    private final String command;
    private final Process process;
    private final Path log;

    Program(String command, Process process, Path log) {
        this.command = command;
        this.process = process;
        this.log = log;
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String output() {
        return Workspace.read(log);
    }

    /** Writes the whole of the program's input. */
    public void feed(String input) {
        try (var writer = process.outputWriter(StandardCharsets.UTF_8)) {
            writer.write(input);
        } catch (IOException e) {
            throw new UncheckedIOException(command + " stopped reading: " + output(), e);
        }
    }

    /** Waits for the end. */
    public int exitCode() {
        try {
            if (!process.waitFor(EXIT_DEADLINE)) {
                throw new IllegalStateException(command + " does not end: " + output());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
        return process.exitValue();
    }

    public String outputOfSuccess() {
        if (exitCode() != 0) {
            throw new IllegalStateException(command + " failed with " + exitCode() + ": " + output());
        }
        return output();
    }

    /** SIGTERM, and waits for the end. */
    public void stop() {
        process.destroy();
        exitCode();
    }

    /** SIGKILL, and waits for the end. */
    public void kill() {
        process.destroyForcibly();
        exitCode();
    }

    public void pause() {
        signal(SIGSTOP);
    }

    public void resume() {
        signal(SIGCONT);
    }

    public void hangUp() {
        signal(SIGHUP);
    }

    public long rssBytes() {
        return statusBytes("VmRSS:");
    }

    public long peakRssBytes() {
        return statusBytes("VmHWM:");
    }

    public Duration cpuTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    private long statusBytes(String field) {
        return Workspace.read(Path.of("/proc/" + pid() + "/status"))
                .lines()
                .filter(line -> line.startsWith(field))
                .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }

    private void signal(int number) {
        if (!isAlive()) {
            throw new IllegalStateException(command + " has ended: " + output());
        }
        Libc.KILL.call(pid(), number);
    }

    @Override
    public void close() {
        kill();
    }
}
