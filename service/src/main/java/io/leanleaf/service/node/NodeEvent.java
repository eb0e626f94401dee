package io.leanleaf.service.node;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import org.jspecify.annotations.Nullable;

/** A line of {@code leanleaf watch}. In JSON the kind is in lower case, with dashes. */
public record NodeEvent(
        Kind kind,
        @Nullable String vpn,
        @Nullable String peer,
        @Nullable MacAddress mac,
        @Nullable IpAddress ip,
        String detail) {
    public enum Kind {
        PEER_UP,
        PEER_DOWN,
        NEW_SOURCE,
        UNKNOWN_DESTINATION,
        MAC_INSTALLED,
        MAC_EVICTED,
        MOVE,
        CONFLICT,
        FROZEN,
        WITHDRAWAL,
        CUSTOMER,
        RELAY,
        REFUSED,
        LIMIT
    }
}
