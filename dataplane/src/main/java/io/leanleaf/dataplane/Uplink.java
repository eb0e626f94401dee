package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import java.util.Set;

/** Where a PE sends the frames that no entry matches. */
public sealed interface Uplink {
    /** An ordinary EVPN PE: a copy to each VTEP, and to the local ports. */
    record Flood(Set<IpAddress> vteps) implements Uplink {}

    /**
     * One copy to one of the relays. Unknown unicast and address requests are kept from the local ports, because a relay
     * sends back those that it cannot place.
     */
    record Relays(Set<IpAddress> relays) implements Uplink {}

    /** One copy to a switch that sends nothing back. Unknown unicast is kept from the local ports. */
    record Switch(IpAddress address) implements Uplink {}
}
