package io.leanleaf.reflector;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.dataplane.SourceFilter;
import java.util.List;

/** The plane of a plain reflector, which leaves the kernel alone. */
public final class NoRelay implements RelayPlane {
    @Override
    public void putVpn(Vni vni, boolean floodUnknownUnicast) {}

    @Override
    public void putMember(Vni vni, IpAddress vtep) {}

    @Override
    public void removeMember(Vni vni, IpAddress vtep) {}

    @Override
    public void setSourceFilter(Vni vni, SourceFilter filter) {}

    @Override
    public void removeVpn(Vni vni) {}

    @Override
    public void putMac(Vni vni, MacAddress mac, IpAddress vtep) {}

    @Override
    public void putMac(Vni vni, MacAddress mac, GroupKey group) {}

    @Override
    public void removeMac(Vni vni, MacAddress mac) {}

    @Override
    public void putGroup(GroupKey group, List<IpAddress> vteps) {}

    @Override
    public void removeGroup(GroupKey group) {}

    @Override
    public void putBinding(Vni vni, Binding binding) {}

    @Override
    public void removeBinding(Vni vni, IpAddress ip) {}

    @Override
    public long barrier() {
        throw new IllegalStateException("nothing is written, so nothing can be waited for");
    }

    @Override
    public void sweep() {}

    @Override
    public void commit() {}
}
