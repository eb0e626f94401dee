package io.leanleaf.lab.production;

import io.leanleaf.lab.os.Workspace;
import java.nio.file.Path;

/** The files of the checkout. Tests run in {@code lab/}. */
final class Checkout {
    private Checkout() {}

    static Path resolve(String name) {
        return Path.of("").toAbsolutePath().resolveSibling(name);
    }

    static String read(String name) {
        return Workspace.read(resolve(name));
    }
}
