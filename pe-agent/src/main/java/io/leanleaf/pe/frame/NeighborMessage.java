package io.leanleaf.pe.frame;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import org.jspecify.annotations.Nullable;

/** What a snooped frame says. */
public sealed interface NeighborMessage {
    /** Not a valid ARP or ND frame. */
    record Malformed() implements NeighborMessage {}

    /**
     * A valid one.
     *
     * @param source the Ethernet source
     * @param owned the address that the source says it has, if that can be believed (RFC 9161 §3.2)
     * @param overrides false for an advertisement that may confirm a binding but not make one
     * @param wanted the address that a request asks for
     * @param answersProbe whether it is addressed to the agent
     */
    record Valid(
            MacAddress source,
            @Nullable IpAddress owned,
            boolean router,
            boolean overrides,
            @Nullable IpAddress wanted,
            boolean answersProbe)
            implements NeighborMessage {}
}
