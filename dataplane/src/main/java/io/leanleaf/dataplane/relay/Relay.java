package io.leanleaf.dataplane.relay;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.dataplane.SourceFilter;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.reconcile.DeviceNames;
import io.leanleaf.dataplane.reconcile.Devices;
import io.leanleaf.dataplane.reconcile.Reconciler;
import io.leanleaf.dataplane.reconcile.RemoteMacs;
import io.leanleaf.dataplane.reconcile.Reports;
import io.leanleaf.dataplane.rtnetlink.FdbBatch;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rules.RelayRules;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the kernel relay what a reflector states. */
public final class Relay extends Reconciler implements RelayPlane {
    private static final int VNI_LENGTH = 4;

    private final RelayRules rules;
    private final boolean v6;
    private final Origins origins;
    private final Members members = new Members();
    private final Map<Vni, Boolean> floodsUnknown = new ConcurrentHashMap<>();
    private final Map<Vni, SourceFilter> filters = new ConcurrentHashMap<>();
    /** VPNs whose all-zero entry is known to have each member that the rules have. */
    private final Set<Vni> trusted = ConcurrentHashMap.newKeySet();

    public Relay(Connection kernel, KernelOptions options) {
        this(kernel, options, new RelayRules(options.vtep(), options.vxlanPort()));
    }

    private Relay(Connection kernel, KernelOptions options, RelayRules rules) {
        super(kernel, options, rules.tables(), RelayRules.REQUESTS, null);
        this.rules = rules;
        v6 = options.vtep().v6();
        origins = new Origins(sets, rules.origins);
    }

    @Override
    public Inherited adopt() {
        sets.adopt(rules.served, rules.members, rules.origins, rules.filtered, rules.pinned);
        sets.adopt(rules.pinnedAt, rules.pinnedOnly, rules.confirmedOnly, rules.closed);
        Map<Vni, Set<IpAddress>> found = new HashMap<>();
        sets.elements(rules.members).forEach((key, mark) -> {
            IpAddress vtep = key.addressFrom(VNI_LENGTH);
            found.computeIfAbsent(key.vniAt(0), _ -> new HashSet<>()).add(vtep);
            members.put(key.vniAt(0), vtep, false);
            origins.adopt(vtep, mark.markAt(0));
        });
        return new Inherited(found, Map.of(), Map.of(), Map.of(), Map.of(), Set.of());
    }

    @Override
    public void putVpn(Vni vni, boolean floodUnknownUnicast) {
        floodsUnknown.put(vni, floodUnknownUnicast);
        stateVpn(vni);
    }

    @Override
    public void removeVpn(Vni vni) {
        super.removeVpn(vni);
        floodsUnknown.remove(vni);
        filters.remove(vni);
        members.removeAll(vni);
    }

    @Override
    public void putMember(Vni vni, IpAddress vtep) {
        // A tunnel reaches only its own address family.
        if (vtep.v6() == v6 && members.put(vni, vtep, true)) {
            touch(vni);
        }
    }

    @Override
    public void removeMember(Vni vni, IpAddress vtep) {
        members.remove(vni, vtep);
        touch(vni);
    }

    @Override
    public void setSourceFilter(Vni vni, SourceFilter filter) {
        filters.put(
                vni,
                new SourceFilter(
                        Map.copyOf(filter.pinned()),
                        filter.pinnedOnly(),
                        Set.copyOf(filter.confirmedOnly()),
                        Set.copyOf(filter.closed())));
        touch(vni);
    }

    @Override
    public void defaultDeleted(Vni vni, @Nullable IpAddress vtep) {
        if (vtep != null && members.has(vni, vtep)) {
            ledger.repaired("the all-zero entry of " + DeviceNames.tunnel(vni));
            trusted.remove(vni);
            touch(vni);
        }
    }

    @Override
    protected void writeStructure(Set<Vni> vnis) {
        Map<Vni, Long> generations = new LinkedHashMap<>();
        Map<Vni, Set<IpAddress>> before = new HashMap<>();
        for (Vni vni : vnis) {
            generations.put(vni, generationOf(vni));
            before.put(vni, admitted(vni));
        }
        // A tunnel exists only while its rules do: it would be open to all without them.
        List<Vni> removed = vnis.stream()
                .filter(vni -> generations.getOrDefault(vni, 0L) == 0)
                .toList();
        removeDevices(removed);
        generations.forEach((vni, generation) -> stateRules(vni, generation != 0));
        sets.commit();
        generations.forEach((vni, generation) -> {
            groups.write();
            writeDevices(vni, generation, requireNonNull(before.get(vni)));
        });
    }

    private void stateRules(Vni vni, boolean served) {
        Key scope = Key.vni(vni);
        sets.include(RelayRules.TUNNELS, Key.name(DeviceNames.tunnel(vni)), served);
        sets.include(rules.served, scope, served);
        Set<IpAddress> wanted = served ? members.of(vni) : new HashSet<>();
        for (Key key : sets.keys(rules.members, scope)) {
            IpAddress vtep = key.addressFrom(VNI_LENGTH);
            boolean stays = wanted.remove(vtep);
            sets.put(rules.members, key, stays ? sets.elements(rules.members).get(key) : null);
            if (!stays) {
                origins.leave(vtep);
            }
        }
        for (IpAddress vtep : wanted) {
            int mark = origins.join(vtep);
            if (mark == 0) {
                ledger.failed("Cannot relay for " + vtep + ": the limit is " + RelayRules.MAX_ID + " VTEPs");
                dirtyVpns.postpone(vni);
            } else {
                sets.put(rules.members, scope.and(vtep), Key.mark(mark));
            }
        }
        SourceFilter filter = served ? filters.get(vni) : SourceFilter.NONE;
        if (filter != null) {
            stateFilter(scope, filter);
        }
    }

    private void stateFilter(Key scope, SourceFilter filter) {
        sets.include(rules.filtered, scope, !filter.equals(SourceFilter.NONE));
        sets.include(rules.pinnedOnly, scope, filter.pinnedOnly());
        sets.replace(rules.pinned, scope, filter.pinned().keySet().stream().map(scope::and));
        sets.replace(
                rules.pinnedAt,
                scope,
                filter.pinned().entrySet().stream()
                        .filter(pin -> pin.getValue().v6() == v6)
                        .map(pin -> scope.and(pin.getKey()).and(pin.getValue())));
        sets.replace(rules.confirmedOnly, scope, filter.confirmedOnly().stream().map(scope::and));
        sets.replace(
                rules.closed,
                scope,
                filter.closed().stream().filter(vtep -> vtep.v6() == v6).map(scope::and));
    }

    private void writeDevices(Vni vni, long generation, Set<IpAddress> before) {
        if (generation == 0) {
            trusted.remove(vni);
            Link kept = kernel.links.find(DeviceNames.tunnel(vni));
            if (kept != null) {
                replicate(vni, kept.index(), before, true);
            }
            return;
        }
        boolean flood = floodsUnknown.getOrDefault(vni, true);
        Devices.State state = devices.ensure(vni, new Link.PortFlags(false, true, flood, false), null);
        // A bridge that floods sends all to its one port, and needs no entries.
        macs.setTunnel(
                vni, state.tunnel() == 0 ? null : new RemoteMacs.Tunnel(state.tunnel(), !flood), state.disturbed());
        boolean all = trusted.add(vni) || state.disturbed();
        if (state.tunnel() == 0 || !replicate(vni, state.tunnel(), before, all)) {
            trusted.remove(vni);
            dirtyVpns.postpone(vni);
        }
        reports.put(vni, new Reports.Vpn(generation, state.problem(), state.tunnel(), 0, Map.of()));
    }

    private boolean replicate(Vni vni, int tunnel, Set<IpAddress> before, boolean all) {
        Set<IpAddress> now = admitted(vni);
        FdbBatch changes = new FdbBatch();
        now.stream().filter(vtep -> all || !before.contains(vtep)).forEach(vtep -> changes.addFlood(tunnel, vtep, vni));
        before.stream().filter(vtep -> !now.contains(vtep)).forEach(vtep -> changes.deleteFlood(tunnel, vtep, vni));
        List<Failure> failures = changes.write(kernel.route);
        failures.forEach(failure -> ledger.refused("the all-zero entry of " + DeviceNames.tunnel(vni), failure));
        return failures.isEmpty();
    }

    private Set<IpAddress> admitted(Vni vni) {
        return sets.keys(rules.members, Key.vni(vni)).stream()
                .map(key -> key.addressFrom(VNI_LENGTH))
                .collect(Collectors.toSet());
    }

    @Override
    protected void distrust(Doubt doubt) {
        trusted.clear();
    }

    @Override
    protected void sweepStructure() {
        writeStructure(members.sweep());
    }

    @Override
    protected boolean needsGroup(int id) {
        return false;
    }
}
