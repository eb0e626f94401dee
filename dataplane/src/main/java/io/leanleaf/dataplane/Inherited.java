package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What an earlier process left in the kernel. Empty on a cold start.
 *
 * @param members on a relay, the VTEPs of each VPN
 * @param remoteMacs on a PE, the installed remote MACs of each VPN
 * @param bindings on a PE, the addresses that it answers for
 * @param hosts on a PE, the hosts of each port
 * @param gates on a PE, the gate of each port
 * @param notes on a PE, the texts last given to {@link EdgePlane#setNotes}: printable ASCII, at most 60 characters each
 */
public record Inherited(
        Map<Vni, Set<IpAddress>> members,
        Map<Vni, List<MacAddress>> remoteMacs,
        Map<Vni, List<Binding>> bindings,
        Map<String, List<MacAddress>> hosts,
        Map<String, Gate> gates,
        Set<String> notes) {
    public static final Inherited NOTHING = new Inherited(Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), Set.of());
}
