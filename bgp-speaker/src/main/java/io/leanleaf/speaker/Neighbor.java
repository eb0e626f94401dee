package io.leanleaf.speaker;

import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.speaker.table.Source;

/** Who may be a peer. Of several that hold an address, the longest prefix counts. Only a single address is dialled. */
public record Neighbor(IpPrefix range, int port, long asn, Source.Kind kind, boolean dialled) {}
