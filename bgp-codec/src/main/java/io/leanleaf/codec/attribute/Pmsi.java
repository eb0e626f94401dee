package io.leanleaf.codec.attribute;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Octets;
import org.jspecify.annotations.Nullable;

/** The PMSI tunnel attribute (RFC 6514 §5): {@code flags | tunnel type | label(3) | tunnel identifier}. */
public record Pmsi(int flags, int tunnelType, int label, Octets tunnelId) {
    public static final int INGRESS_REPLICATION = 6;

    public static Pmsi ingressReplication(int label, IpAddress endpoint) {
        return new Pmsi(0, INGRESS_REPLICATION, label, Octets.of(endpoint.toBytes()));
    }

    /** Where ingress replication sends to; null for any other kind of tunnel. */
    public @Nullable IpAddress endpoint() {
        return tunnelType == INGRESS_REPLICATION && (tunnelId.length() == 4 || tunnelId.length() == 16)
                ? IpAddress.of(tunnelId.toBytes())
                : null;
    }
}
