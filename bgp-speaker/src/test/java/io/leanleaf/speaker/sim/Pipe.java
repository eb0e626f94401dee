package io.leanleaf.speaker.sim;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageDecoder;
import io.leanleaf.codec.MessageEncoder;
import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.function.Consumer;

/** One end of a connection in memory. What it sends crosses as real bytes, when the test has the other end read. */
public final class Pipe implements Transport {
    private static final int WINDOW = 16 << 10;

    private final IpAddress address;
    private final ByteBuf unread = Unpooled.buffer();
    private Pipe other;
    private CodecOptions inbound = CodecOptions.DEFAULT;
    private CodecOptions outbound = CodecOptions.DEFAULT;
    private Consumer<BgpMessage> receiver = _ -> {};
    private Session session;
    private long bytesRead;
    private boolean closed;

    private Pipe(IpAddress address) {
        this.address = address;
    }

    /** Returns the end at {@code from}. */
    public static Pipe between(IpAddress from, IpAddress to) {
        Pipe near = new Pipe(from);
        near.other = new Pipe(to);
        near.other.other = near;
        return near;
    }

    public Pipe other() {
        return other;
    }

    public void attach(Consumer<BgpMessage> newReceiver) {
        receiver = newReceiver;
    }

    public void attach(Session newSession) {
        session = newSession;
        if (newSession != null) {
            receiver = newSession::received;
        }
    }

    /** Takes in one message, or else the news that the other end has closed. False if there is neither. */
    public boolean read() {
        if (closed) {
            return false;
        }
        int before = unread.readableBytes();
        BgpMessage message = MessageDecoder.decode(unread, inbound);
        if (message != null) {
            bytesRead += before - unread.readableBytes();
            unread.discardSomeReadBytes();
            boolean reopened = before >= WINDOW && other.isWritable();
            receiver.accept(message);
            if (reopened && other.session != null) {
                other.session.writable();
            }
        } else if (other.closed) {
            closed = true;
            if (session != null) {
                session.lost("the connection was closed");
            }
        }
        return message != null || closed;
    }

    /** Loses the connection, and what was on its way. */
    public void reset() {
        closed = true;
        session.lost("connection reset");
    }

    public int unreadBytes() {
        return unread.readableBytes();
    }

    public boolean isClosed() {
        return closed;
    }

    @Override
    public IpAddress localAddress() {
        return address;
    }

    @Override
    public IpAddress remoteAddress() {
        return other.address;
    }

    @Override
    public void setOptions(CodecOptions newInbound, CodecOptions newOutbound) {
        inbound = newInbound;
        outbound = newOutbound;
    }

    @Override
    public void send(BgpMessage message) {
        if (!closed) {
            MessageEncoder.encode(message, other.unread, outbound);
        }
    }

    @Override
    public void send(ByteBuf messages) {
        if (!closed) {
            other.unread.writeBytes(messages, messages.readerIndex(), messages.readableBytes());
        }
        messages.release();
    }

    @Override
    public void flush() {}

    @Override
    public boolean isWritable() {
        return other.unread.readableBytes() < WINDOW;
    }

    @Override
    public long sendProgress() {
        return isWritable() ? -1 : other.bytesRead;
    }

    @Override
    public void close() {
        closed = true;
    }
}
