package io.leanleaf.lab.support;

import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.traffic.Host;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;

/** TCP and ping through the hosts' own stacks. */
public final class Transfer {
    private static final int TIMEOUT_MILLIS = (int) Wait.DEADLINE.toMillis();

    private Transfer() {}

    /** Sends bytes over TCP and returns what arrived. */
    public static byte[] overTcp(Host from, Host to, boolean v6, byte[] bytes) {
        InetAddress address = to.ip(v6).toInetAddress();
        try (ServerSocket listener = to.namespace().call(() -> new ServerSocket(0, 1, address));
                Socket client = from.namespace().call(() -> connect(address, listener.getLocalPort()));
                Socket server = listener.accept()) {
            server.setSoTimeout(TIMEOUT_MILLIS);
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> write(client, bytes));
            InputStream input = server.getInputStream();
            byte[] received = input.readAllBytes();
            writer.join();
            return received;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Pings with packets of 1,500 octets that may not be fragmented, and fails unless three come back. */
    public static void pingFullSize(Host from, Host to, boolean v6) {
        String payload = String.valueOf(1500 - 8 - (v6 ? 40 : 20));
        from.namespace()
                .run(
                        "ping",
                        "-c",
                        "3",
                        "-i",
                        "0.02",
                        "-w",
                        "10",
                        "-M",
                        "do",
                        "-s",
                        payload,
                        to.ip(v6).toString());
    }

    private static Socket connect(InetAddress address, int port) throws IOException {
        Socket socket = new Socket(java.net.Proxy.NO_PROXY);
        socket.connect(new InetSocketAddress(address, port), TIMEOUT_MILLIS);
        return socket;
    }

    private static void write(Socket socket, byte[] bytes) {
        try {
            socket.getOutputStream().write(bytes);
            socket.shutdownOutput();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
