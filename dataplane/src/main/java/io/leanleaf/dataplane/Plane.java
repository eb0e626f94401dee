package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import java.util.List;

/**
 * Desired state that a PE and a relay have in common. One thread, the owner of the protocol state, calls these methods.
 * They only record the latest state per key, so they never block, never fail and queue nothing beyond the state itself.
 * Changes that are not per MAC or per binding are written to the kernel ahead of those that are.
 *
 * <p>What an earlier process left in the kernel stays there until it is overwritten, removed by name or swept.
 */
public interface Plane {
    /** Removes all that was stated for the VPN, and those of its devices that we made. */
    void removeVpn(Vni vni);

    /** Sends a remote MAC's frames to one VTEP. */
    void putMac(Vni vni, MacAddress mac, IpAddress vtep);

    /** Sends a remote MAC's frames by a next-hop group. While that group is absent, so is the entry. */
    void putMac(Vni vni, MacAddress mac, GroupKey group);

    void removeMac(Vni vni, MacAddress mac);

    /** Makes or repoints a group with one kernel call, however many MACs use it. {@code vteps} is not empty. */
    void putGroup(GroupKey group, List<IpAddress> vteps);

    /** Removes a group with one kernel call, which takes its MACs out of forwarding. */
    void removeGroup(GroupKey group);

    /** Has the kernel answer ARP or NS for {@code binding}, replacing any other binding of that address. */
    void putBinding(Vni vni, Binding binding);

    void removeBinding(Vni vni, IpAddress ip);

    /**
     * Asks for a {@link KernelEvent.Applied} once all that was stated so far is written, but for MACs and bindings.
     *
     * @return the token of that event; tokens rise, and an event also answers all lower tokens
     */
    long barrier();

    /** Says that the desired state is complete: whatever else an earlier process left is removed, in the background. */
    void sweep();

    /** Wakes the writer. Called at the end of each batch of changes. */
    void commit();
}
