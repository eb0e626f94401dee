package io.leanleaf.lab.os;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A temporary directory, and a janitor that holds a pipe from this JVM. When the pipe closes, however the JVM ends, the
 * janitor kills the processes registered here and removes the directory.
 */
public final class Workspace implements AutoCloseable {
    private static final String JANITOR = """
            cat
            for marker in "$0"/pids/*; do [ -e "$marker" ] && kill -KILL "${marker##*/}"; done
            rm -rf "$0" || { sleep 1; rm -rf "$0"; }
            """;

    private final Path directory;
    private final Process janitor;

    public Workspace() {
        try {
            directory = Files.createTempDirectory("leanleaf-lab-");
            // FRR drops its privileges, and must still reach its own directory.
            Files.setPosixFilePermissions(
                    directory, java.nio.file.attribute.PosixFilePermissions.fromString("rwx--x--x"));
            Files.createDirectory(directory.resolve("pids"));
            Files.createDirectory(directory.resolve("ns"));
            janitor = new ProcessBuilder("setsid", "sh", "-c", JANITOR, directory.toString())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path resolve(String name) {
        return directory.resolve(name);
    }

    /** Replaces a file in one step, so that a daemon that watches it never reads half. */
    public Path write(String name, String text) {
        Path file = resolve(name);
        try {
            Files.createDirectories(file.getParent());
            return Files.move(Files.writeString(resolve(name + ".new"), text), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void register(Process process) throws IOException {
        Path marker = Files.createFile(resolve("pids/" + process.pid()));
        var _ = process.onExit().thenRun(() -> marker.toFile().delete());
    }

    @Override
    public void close() {
        try {
            janitor.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        janitor.onExit().join();
    }
}
