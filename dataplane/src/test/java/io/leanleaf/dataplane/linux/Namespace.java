package io.leanleaf.dataplane.linux;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Assumptions;

/** A network namespace that lives as long as the thread which serves it. */
final class Namespace implements AutoCloseable {
    private static final int CLONE_NEWNET = 0x4000_0000;

    private final ExecutorService thread =
            Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
    private final Resources owned = new Resources();
    private final String id;

    Namespace() {
        if (call(Namespace::unshare) != 0) {
            thread.shutdown();
            String reason = "making a network namespace needs root";
            assertThat(System.getenv("CI")).as(reason).isNotEqualTo("true");
            Assumptions.abort(reason);
        }
        id = call(() -> Files.readSymbolicLink(Path.of("/proc/thread-self"))
                .getFileName()
                .toString());
        sh("ip link set lo up");
    }

    <T> T call(Callable<T> task) {
        try {
            return thread.submit(task).get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Opens something here that is closed with the namespace. */
    <T extends AutoCloseable> T open(Callable<T> opener) {
        return owned.add(call(opener));
    }

    /** Runs a shell script that must succeed, and returns its output. */
    String sh(String script) {
        return call(() -> {
            Process process = new ProcessBuilder("sh", "-ec", script)
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IllegalStateException(script + ": " + output);
            }
            return output;
        });
    }

    /** Makes a veth pair whose other end is {@code eth0} of the peer. Neither end has a link-local address. */
    void cable(String name, Namespace peer) {
        sh("ip link add name %s type veth peer name eth0 netns %s; ip link set dev %s addrgenmode none"
                .formatted(name, peer.id, name));
        peer.sh("ip link set eth0 addrgenmode none");
    }

    void addAddress(IpAddress address) {
        sh("ip address add " + address + (address.v6() ? "/64 nodad" : "/24") + " dev eth0");
        // An IPv6 address starts to receive a moment later, even without DAD.
        Eventually.eventually(() -> assertThat(sh("ip route show table all")).contains("local " + address + " "));
    }

    @Override
    public void close() {
        owned.close();
        thread.close();
    }

    @SuppressWarnings("restricted")
    private static int unshare() {
        Linker linker = Linker.nativeLinker();
        MethodHandle unshare = linker.downcallHandle(
                linker.defaultLookup().findOrThrow("unshare"),
                FunctionDescriptor.of(ValueLayout.JAVA_INT, ValueLayout.JAVA_INT));
        try {
            return (int) unshare.invokeExact(CLONE_NEWNET);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
