package io.leanleaf.lab.support;

import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;

/** Carries a PE's BGP session through this JVM, to delay it: the kernel may have no netem. */
public final class SlowLink implements AutoCloseable {
    private static final int BGP_PORT = 179;

    private final ServerSocket listener;
    private volatile Duration delay = Duration.ZERO;

    /** Makes the PE dial the reflector through this link. */
    public SlowLink(Pe pe, Machine reflector) {
        listener = pe.namespace().call(() -> new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1")));
        pe.config().set("bgp.reflectors", List.of("127.0.0.1:" + listener.getLocalPort()));
        inBackground(() -> {
            while (!listener.isClosed()) {
                Socket near = listener.accept();
                try {
                    Socket far = pe.namespace()
                            .call(() -> new Socket(reflector.address().toInetAddress(), BGP_PORT));
                    inBackground(() -> copy(near, far));
                    inBackground(() -> copy(far, near));
                } catch (UncheckedIOException reflectorNotUpYet) {
                    near.close();
                }
            }
            return listener;
        });
    }

    /** The pause before each piece of the stream is passed on, in both directions. */
    public void setDelay(Duration delay) {
        this.delay = delay;
    }

    private Socket copy(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
                Wait.pause(delay);
                to.getOutputStream().write(buffer, 0, length);
            }
        }
        return to;
    }

    /** The task ends by an exception when its socket closes, which nobody needs to hear. */
    private static void inBackground(Callable<?> task) {
        Thread.ofPlatform().daemon().start(new java.util.concurrent.FutureTask<>(task));
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
