package io.leanleaf.lab.simulation;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.Plane;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What both kinds of data plane hold, for one VPN. Events wait until the world hands them over. */
abstract class PlaneModel implements Plane {
    final List<KernelEvent> events = new ArrayList<>();
    final Map<IpAddress, MacAddress> bindings = new HashMap<>();
    final Map<MacAddress, Destination> entries = new HashMap<>();
    private final Map<GroupKey, List<IpAddress>> groups = new HashMap<>();
    private long lastToken;

    /** Calls that named a MAC. */
    int macCalls;

    record Destination(IpAddress vtep, GroupKey group) {}

    /** Null if the MAC's frames take the default entry. */
    IpAddress vtepOf(MacAddress mac) {
        Destination entry = entries.getOrDefault(mac, new Destination(null, null));
        return groups.containsKey(entry.group()) ? groups.get(entry.group()).getFirst() : entry.vtep();
    }

    void put(MacAddress mac, Destination destination) {
        macCalls++;
        entries.put(mac, destination);
    }

    @Override
    public void putMac(Vni vni, MacAddress mac, IpAddress vtep) {
        put(mac, new Destination(vtep, null));
    }

    @Override
    public void putMac(Vni vni, MacAddress mac, GroupKey group) {
        put(mac, new Destination(null, group));
    }

    @Override
    public void removeMac(Vni vni, MacAddress mac) {
        macCalls++;
        entries.remove(mac);
    }

    @Override
    public void putGroup(GroupKey group, List<IpAddress> vteps) {
        groups.put(group, vteps);
    }

    @Override
    public void removeGroup(GroupKey group) {
        groups.remove(group);
    }

    @Override
    public void putBinding(Vni vni, Binding binding) {
        bindings.put(binding.ip(), binding.mac());
    }

    @Override
    public void removeBinding(Vni vni, IpAddress ip) {
        bindings.remove(ip);
    }

    @Override
    public long barrier() {
        events.add(new KernelEvent.Applied(++lastToken));
        return lastToken;
    }

    @Override
    public void removeVpn(Vni vni) {
        throw new AssertionError("the simulation's one VPN must stay");
    }

    @Override
    public void sweep() {}

    @Override
    public void commit() {}
}
