package io.leanleaf.service.runtime;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Rows;
import io.leanleaf.speaker.Network;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.time.Timers;
import io.netty.buffer.ByteBufAllocator;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.Executor;

/** The world around a node's logic. */
public interface Platform extends Network, AutoCloseable {
    Executor owner();

    Timers timers();

    InstantSource wallClock();

    ByteBufAllocator allocator();

    /** Gives the speaker the neighbours of these settings, now and as their names resolve. */
    void connect(Speaker speaker, Settings settings);

    /** {@code up}, {@code down} or {@code off}. */
    String bfdState(IpAddress peer);

    List<Rows.Finding> findings();

    /** Shuts the speaker down and stops all threads. Not called on the owner's. */
    @Override
    void close();
}
