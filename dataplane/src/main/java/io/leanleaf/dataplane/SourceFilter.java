package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import java.util.Map;
import java.util.Set;

/**
 * Which source MACs a relay passes.
 *
 * @param pinned MACs that pass only from the given VTEP
 * @param pinnedOnly whether all other MACs are dropped
 * @param confirmedOnly MACs that are dropped when they arrive as unconfirmed, because the relay cannot see their port
 * @param closed VTEPs whose unconfirmed frames are dropped unless the source is pinned there
 */
public record SourceFilter(
        Map<MacAddress, IpAddress> pinned, boolean pinnedOnly, Set<MacAddress> confirmedOnly, Set<IpAddress> closed) {
    public static final SourceFilter NONE = new SourceFilter(Map.of(), false, Set.of(), Set.of());
}
