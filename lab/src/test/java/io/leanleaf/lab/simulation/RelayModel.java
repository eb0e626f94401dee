package io.leanleaf.lab.simulation;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.dataplane.SourceFilter;
import java.util.HashSet;
import java.util.Set;

/** A relay that is ready at once. */
final class RelayModel extends PlaneModel implements RelayPlane {
    final Set<IpAddress> members = new HashSet<>();

    @Override
    public void putVpn(Vni vni, boolean floodUnknownUnicast) {
        events.add(new KernelEvent.VpnState(vni, null));
    }

    @Override
    public void putMember(Vni vni, IpAddress vtep) {
        members.add(vtep);
    }

    @Override
    public void removeMember(Vni vni, IpAddress vtep) {
        members.remove(vtep);
    }

    @Override
    public void setSourceFilter(Vni vni, SourceFilter filter) {}
}
