package io.leanleaf.service.node;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * Filters of a listing; null matches everything. {@code vpn} is a name or a VNI, and an unknown one is a {@link Refusal}.
 * {@code peer} matches a session's address or a VTEP. The node skips {@code offset} rows itself, because it can do so
 * without building them.
 */
public record Query(
        @Nullable String vpn,
        @Nullable IpAddress peer,
        @Nullable MacAddress mac,
        @Nullable IpAddress ip,
        long offset) {
    public static final Query ALL = new Query(null, null, null, null, 0);
}
