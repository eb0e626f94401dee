package io.leanleaf.codec.message;

import io.leanleaf.codec.address.Octets;
import java.util.List;

/** The entries of one ORF type in a ROUTE-REFRESH (RFC 5291 §4). */
public sealed interface OrfBlock {
    record Covering(List<CpOrfEntry> entries) implements OrfBlock {}

    /** Any other type, and CP-ORF for other families than EVPN. */
    record Other(int type, Octets entries) implements OrfBlock {}
}
