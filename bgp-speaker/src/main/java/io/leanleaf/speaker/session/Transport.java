package io.leanleaf.speaker.session;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.message.BgpMessage;
import io.netty.buffer.ByteBuf;

/** A connection, as the protocol logic sees it. */
public interface Transport {
    IpAddress localAddress();

    IpAddress remoteAddress();

    /** Applies from the next message on. */
    void setOptions(CodecOptions inbound, CodecOptions outbound);

    void send(BgpMessage message);

    /** Sends whole, encoded messages, and takes over the caller's reference to them. */
    void send(ByteBuf messages);

    void flush();

    /** False while more than a small, fixed amount waits for the socket. */
    boolean isWritable();

    /** Changes whenever the socket takes something; negative while nothing is waiting. */
    long sendProgress();

    /** Closes after a brief try at sending what is waiting. The session hears no more from it. */
    void close();
}
