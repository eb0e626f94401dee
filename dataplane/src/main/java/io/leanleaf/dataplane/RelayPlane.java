package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;

/** A reflector's relay: frames come from a tunnel and leave by a tunnel. */
public interface RelayPlane extends Plane {
    /** Makes or adopts the VPN's devices, and reports the outcome in a {@link KernelEvent.VpnState}. */
    void putVpn(Vni vni, boolean floodUnknownUnicast);

    /** Accepts VXLAN from {@code vtep} in this VPN, and replicates the VPN's flooded frames to it. */
    void putMember(Vni vni, IpAddress vtep);

    void removeMember(Vni vni, IpAddress vtep);

    /** Replaces the VPN's rule on whose frames are relayed. */
    void setSourceFilter(Vni vni, SourceFilter filter);
}
