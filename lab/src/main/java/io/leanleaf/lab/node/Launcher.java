package io.leanleaf.lab.node;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds {@code bin/leanleaf}: the property {@code leanleaf.launcher}, or the checkout around the working directory. */
public final class Launcher {
    private Launcher() {}

    public static Path path() {
        String given = System.getProperty("leanleaf.launcher");
        if (given != null) {
            return Path.of(given).toAbsolutePath();
        }
        return Stream.iterate(Path.of("").toAbsolutePath(), Objects::nonNull, Path::getParent)
                .map(directory -> directory.resolve("bin/leanleaf"))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalStateException("no bin/leanleaf: run in a checkout, or set -Dleanleaf.launcher"));
    }

    public static List<String> command(String... arguments) {
        return Stream.concat(Stream.of(path().toString()), Stream.of(arguments)).toList();
    }
}
