package io.leanleaf.lab.os;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

/** A network namespace. Sockets opened and programs started inside {@link #call} belong to it for their whole life. */
public final class Namespace implements AutoCloseable {
    private static final int CLONE_NEWNET = 0x4000_0000;
    private static final int O_CLOEXEC = 0x8_0000;
    private static final AtomicInteger OUTPUTS = new AtomicInteger();

    private final String name;
    private final Workspace workspace;
    private final int descriptor;
    private volatile boolean closed;

    public Namespace(String name, Workspace workspace) {
        this.name = name;
        this.workspace = workspace;
        descriptor = andReturn(() -> {
            Libc.UNSHARE.call(CLONE_NEWNET);
            return openCurrent();
        });
        try {
            Files.createSymbolicLink(
                    path(), Path.of("/proc/" + ProcessHandle.current().pid() + "/fd/" + descriptor));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether this process may make namespaces. */
    public static boolean permitted() {
        int home = openCurrent();
        boolean made = Libc.UNSHARE.attempt(CLONE_NEWNET) == 0;
        if (made) {
            Libc.SETNS.call(home, CLONE_NEWNET);
        }
        Libc.CLOSE.call(home);
        return made;
    }

    public String name() {
        return name;
    }

    public Workspace workspace() {
        return workspace;
    }

    /** A file that names this namespace to {@code nsenter --net} and {@code ip link set netns}. */
    public Path path() {
        return workspace.resolve("ns/" + name);
    }

    /** Runs a task on the calling thread, inside the namespace. Threads that the task starts stay inside. */
    public <T> T call(Callable<T> task) {
        if (closed) {
            throw new IllegalStateException("namespace " + name + " is closed");
        }
        return andReturn(() -> {
            Libc.SETNS.call(descriptor, CLONE_NEWNET);
            return task.call();
        });
    }

    /** Sets a value below {@code /proc/sys/net}, if this kernel has it. */
    public void sysctl(String key, Object value) {
        Path file = Path.of("/proc/sys/net", key);
        call(() -> Files.exists(file) ? Files.writeString(file, value.toString()) : file);
    }

    /** Starts a program whose output is appended to {@code log} in the workspace. */
    public Program start(String log, Map<String, String> environment, List<String> command) {
        Path file = workspace.resolve(log);
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(file.toFile()));
        builder.environment().putAll(environment);
        return call(() -> {
            Process process = builder.start();
            workspace.register(process);
            return new Program(String.join(" ", command), process, file);
        });
    }

    /** Starts a program with a log of its own. */
    public Program start(List<String> command) {
        return start("output-" + OUTPUTS.incrementAndGet(), Map.of(), command);
    }

    /** Runs a program that must succeed, and returns its output. */
    public String run(String... command) {
        return start(List.of(command)).outputOfSuccess();
    }

    /** Runs lines of {@code ip} in one process. */
    public void ip(String... lines) {
        batch("ip", List.of(lines));
    }

    /** Runs lines of {@code ip}, {@code bridge} or {@code tc} in one process. */
    public void batch(String tool, List<String> lines) {
        Program program = start(List.of(tool, "-batch", "-"));
        program.feed(String.join("\n", lines) + "\n");
        program.outputOfSuccess();
    }

    private static <T> T andReturn(Callable<T> excursion) {
        if (Thread.currentThread().isVirtual()) {
            throw new IllegalStateException("a virtual thread cannot enter a namespace");
        }
        int home = openCurrent();
        try {
            return excursion.call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        } finally {
            Libc.SETNS.call(home, CLONE_NEWNET);
            Libc.CLOSE.call(home);
        }
    }

    private static int openCurrent() {
        try (Arena arena = Arena.ofConfined()) {
            return Libc.OPEN.call(arena.allocateFrom("/proc/thread-self/ns/net").address(), O_CLOEXEC);
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            Libc.CLOSE.call(descriptor);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
