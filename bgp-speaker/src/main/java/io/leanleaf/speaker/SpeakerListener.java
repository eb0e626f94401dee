package io.leanleaf.speaker;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.speaker.output.Pull;

/** What a speaker tells, and asks, the daemon around it. Changes of routes come from the table's observers. */
public interface SpeakerListener {
    default void peerUp(Peer peer) {}

    default void peerDown(Peer peer, String reason) {}

    /** The peer has sent all its routes, or its stale ones were given up. */
    default void peerSynced(Peer peer) {}

    /** A peer started or ended a pull. The end of a session is not reported pull by pull. */
    default void pullChanged(Peer peer, Pull pull) {}

    default void limitHit(PeerLimits.Kind limit, IpAddress peer) {}

    default void malformedUpdate() {}

    /** Whether routes with these attributes are worth keeping. */
    default boolean keeps(PathAttributes attributes) {
        return true;
    }

    /** Whether this peer may be told End-of-RIB. */
    default boolean isCompleteFor(Peer peer) {
        return true;
    }

    /** Whether this process is taking over from an earlier one, and does not have all its routes back. */
    default boolean isRestarting() {
        return false;
    }
}
