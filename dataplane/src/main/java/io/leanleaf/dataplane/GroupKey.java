package io.leanleaf.dataplane;

import io.leanleaf.codec.address.Vni;

/** Names a next-hop group. The same key gives the same kernel id in a later process. */
public record GroupKey(Vni vni, String name) {}
