package io.leanleaf.lab.bench.load;

import io.leanleaf.codec.address.IpAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/**
 * The baseline: a program that appends each UPDATE, unread, to one log and writes the log to all other clients. What it
 * takes is the cost of the sockets and the load generator.
 */
public final class Copier {
    private static final int READ_BYTES = 256 << 10;
    private static final int BACKLOG = 4096;

    private record Span(int start, int end) {}

    private static final class Session {
        final ByteBuffer partial = ByteBuffer.allocate(Wire.MAX_MESSAGE).flip();
        final Queue<Span> own = new ArrayDeque<>();
        int written;
    }

    private final Selector selector = Selector.open();
    private final ByteBuffer in = ByteBuffer.allocateDirect(READ_BYTES);
    private final ByteBuffer log;

    private Copier(int logBytes) throws IOException {
        log = ByteBuffer.allocateDirect(logBytes);
    }

    /** Takes the address to listen on and the size of the log, and ends when a client leaves. */
    public static void main(String[] arguments) throws IOException {
        new Copier(Integer.parseInt(arguments[1])).serve(InetAddress.ofLiteral(arguments[0]));
    }

    /** The command that starts a copier with room for one announcement and one withdrawal of each route. */
    public static List<String> command(IpAddress address, Workload workload) {
        Script script = new Script(workload, 0);
        long bytes = (long) workload.clients()
                * (script.announcements().remaining() + script.withdrawals().remaining());
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Copier.class.getName(),
                address.toString(),
                Integer.toString(Math.toIntExact(bytes)));
    }

    private void serve(InetAddress address) throws IOException {
        ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.INET);
        listener.bind(new InetSocketAddress(address, Wire.PORT), BACKLOG).configureBlocking(false);
        listener.register(selector, SelectionKey.OP_ACCEPT);
        while (true) {
            selector.select();
            for (SelectionKey key : selector.selectedKeys()) {
                if (key.isAcceptable()) {
                    greet(listener.accept(), address);
                } else if (key.isReadable() && !read((SocketChannel) key.channel(), (Session) key.attachment())) {
                    return;
                }
            }
            selector.selectedKeys().clear();
            for (SelectionKey key : selector.keys()) {
                if (key.attachment() instanceof Session session) {
                    write((SocketChannel) key.channel(), session);
                    boolean behind = session.written < log.position();
                    key.interestOps(SelectionKey.OP_READ | (behind ? SelectionKey.OP_WRITE : 0));
                }
            }
        }
    }

    private void greet(SocketChannel channel, InetAddress address) throws IOException {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.write(Wire.greeting(ByteBuffer.wrap(address.getAddress()).getInt(), 0, false));
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, new Session());
    }

    private boolean read(SocketChannel channel, Session session) throws IOException {
        if (channel.read(in.clear().put(session.partial)) < 0) {
            return false;
        }
        in.flip();
        int start = log.position();
        int at = 0;
        for (int length = Wire.wholeLength(in, at); length > 0; length = Wire.wholeLength(in, at)) {
            if (Wire.type(in, at) == Wire.UPDATE) {
                log.put(log.position(), in, at, length).position(log.position() + length);
            }
            at += length;
        }
        session.partial.clear().put(in.position(at)).flip();
        session.own.add(new Span(start, log.position()));
        return true;
    }

    /** One write at most, so that the clients take turns. */
    private void write(SocketChannel channel, Session session) throws IOException {
        Span own = session.own.peek();
        while (own != null && own.start() == session.written) {
            session.written = session.own.remove().end();
            own = session.own.peek();
        }
        int length = Math.min(READ_BYTES, (own == null ? log.position() : own.start()) - session.written);
        if (length > 0) {
            session.written += channel.write(log.slice(session.written, length));
        }
    }
}
