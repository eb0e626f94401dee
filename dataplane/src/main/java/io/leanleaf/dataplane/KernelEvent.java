package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Something that the kernel did or saw. */
public sealed interface KernelEvent {
    /** The VPN's devices work, or {@code problem} says why not. Sent again when that changes. */
    record VpnState(Vni vni, @Nullable String problem) implements KernelEvent {}

    /** The answer to {@link Plane#barrier}. */
    record Applied(long token) implements KernelEvent {}

    /** Any link of a PE gained or lost carrier. All links are reported at the start; a deleted one has no carrier. */
    record Carrier(String link, boolean up) implements KernelEvent {}

    /** An access port is on the VPN's bridge. Comes before any other event that names the port. */
    record PortJoined(Vni vni, String port, int index) implements KernelEvent {}

    record PortLeft(Vni vni, String port) implements KernelEvent {}

    /** The bridge has a MAC on an access port, newly or moved. Never one of the machine's own addresses. */
    record MacLearnt(Vni vni, String port, MacAddress mac, boolean isStatic) implements KernelEvent {}

    /** The bridge no longer has the MAC on that port. A loss of carrier stands for all that it had learnt there. */
    record MacGone(Vni vni, String port, MacAddress mac) implements KernelEvent {}

    /** All local MACs of a VPN: at the start, and after events were lost. Later events are newer than this list. */
    record LocalMacs(Vni vni, List<MacLearnt> macs) implements KernelEvent {}

    /** A gate stopped or diverted a frame. At most one a second for each source and port. */
    record UnknownSource(Vni vni, String port, MacAddress mac) implements KernelEvent {}

    /**
     * A host on {@code port} sent to a MAC that has no entry, or got an ARP reply or a solicited neighbour advertisement
     * from one. At most one a second for each MAC.
     */
    record Miss(Vni vni, String port, MacAddress mac) implements KernelEvent {}

    /** The first octets of an ARP, NS or NA frame that passed a port's gate, from the Ethernet header on. Unchecked. */
    record NeighborFrame(Vni vni, String port, ByteBuffer frame) implements KernelEvent {}

    /** How long ago each remote MAC's entry last carried a frame, or was made if it never did. */
    record Usage(Vni vni, Map<MacAddress, Duration> idle) implements KernelEvent {}

    record RelayEcho(Vni vni, IpAddress relay) implements KernelEvent {}
}
