package io.leanleaf.service.node;

import io.leanleaf.codec.address.IpAddress;
import org.jspecify.annotations.Nullable;

/** Names exactly one of a customer, an interface or everything. Without {@code vpn} it is for all VPNs. */
public record DrainRequest(
        @Nullable Long customer,
        @Nullable String carrier,
        boolean all,
        @Nullable String vpn,
        @Nullable IpAddress to) {}
