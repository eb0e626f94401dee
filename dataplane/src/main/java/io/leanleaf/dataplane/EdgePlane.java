package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A PE's bridges: access ports on one side, a tunnel on the other. Ports are named as the kernel names them. */
public interface EdgePlane extends Plane {
    /** The source of the agent's own ARP and NS probes. Frames to it are snooped and learnt from, but never forwarded. */
    MacAddress PROBE_MAC = new MacAddress(0x024c_4c00_0001L);

    /**
     * Makes or adopts the VPN's devices, and reports the outcome in a {@link KernelEvent.VpnState}, followed by the
     * bridge's ports and local MACs. May be called again with other values.
     *
     * @param gate the gate of ports that have none of their own, such as those that others join to the bridge
     * @param ageing the bridge's ageing time, or null to leave it as it is
     */
    void putVpn(Vni vni, Gate gate, @Nullable Duration ageing);

    void setUplink(Vni vni, Uplink uplink);

    /** Whether frames for MACs without an entry are reported as {@link KernelEvent.Miss}. Off at first. */
    void reportMisses(Vni vni, boolean report);

    /** Where {@link Gate#RELAY_FIRST} sends the frames of unconfirmed sources. With null they are dropped. */
    void setProbationRelay(Vni vni, @Nullable IpAddress relay);

    /** Joins the port to the VPN's bridge and sets it up whenever it appears, with its gate in place first. */
    void joinPort(Vni vni, String port);

    /** Undoes {@link #joinPort}. */
    void releasePort(String port);

    /** Gives a port a gate of its own, or with null that of its VPN. */
    void setGate(String port, @Nullable Gate gate);

    /** Says that a MAC lives on a port: it passes the gate, and other ports may send to it. */
    void putHost(String port, MacAddress mac);

    void removeHost(String port, MacAddress mac);

    /** Drops a source's frames on a port whatever its gate, and reports them as {@link KernelEvent.UnknownSource}. */
    void denySource(String port, MacAddress mac);

    void allowSource(String port, MacAddress mac);

    /** Writes a local MAC into the bridge, once: as an entry that ages, or as a static one that cannot move. */
    void learn(String port, MacAddress mac, boolean sticky);

    /** Deletes a local MAC from the bridge, once, if it is still on that port. */
    void forget(String port, MacAddress mac);

    /** Asks for a {@link KernelEvent.Usage} of the VPN's remote MACs. */
    void pollUsage(Vni vni);

    /** Sends a whole Ethernet frame out of a port. Best effort. */
    void sendOnPort(String port, byte[] frame);

    /** Sends a whole Ethernet frame into the VPN's tunnel. Best effort. */
    void sendInTunnel(Vni vni, byte[] frame);

    /**
     * Sends a test frame from and to the local {@code host} through one relay. A relay that works sends it back, which
     * gives a {@link KernelEvent.RelayEcho}. It is never delivered to a port.
     */
    void probeRelay(Vni vni, IpAddress relay, MacAddress host);

    /** Replaces the short texts that are kept in the kernel for the next process: see {@link Inherited#notes}. */
    void setNotes(Set<String> notes);
}
