package io.leanleaf.speaker;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a speaker needs of the world. */
public interface Network {
    /** Starts a connection. Exactly one of the callbacks follows, later, on the owner's thread. */
    void dial(IpAddress address, int port, Function<Transport, @Nullable Session> connected, Consumer<String> failed);

    /** Starts BFD with a peer. A failure is reported to {@link Speaker#pathFailed}. */
    void watch(IpAddress local, IpAddress peer);

    void unwatch(IpAddress peer);
}
