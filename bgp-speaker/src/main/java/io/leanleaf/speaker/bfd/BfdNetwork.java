package io.leanleaf.speaker.bfd;

import io.leanleaf.codec.address.IpAddress;
import java.util.function.Consumer;

/** What the engine needs of the world, and what it tells it. */
interface BfdNetwork {
    /** Opens the way out for one session. */
    Sender open(IpAddress local, IpAddress peer);

    /** Hands over the packets that have arrived, without waiting for more. */
    void drain(Consumer<Arrival> receiver);

    /** {@code failed} tells a lost path from a session that ended in good order. */
    void changed(IpAddress peer, boolean up, boolean failed);

    interface Sender {
        void send(ControlPacket packet, boolean multihop);

        void close();
    }

    /** {@code multihop} says which of the two ports the packet came to. */
    record Arrival(IpAddress source, boolean multihop, int ttl, ControlPacket packet) {}
}
