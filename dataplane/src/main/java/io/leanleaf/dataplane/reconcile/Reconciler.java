package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Table;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rules.AddressRequests;
import io.leanleaf.dataplane.rules.RelayRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a plane that is the same on a PE and on a relay, and the order of the writer's work. Methods say which
 * thread calls them, but for those of {@link Plane}.
 */
public abstract class Reconciler implements Plane {
    /** What the reader saw that calls for a second look at a whole table. */
    public enum Doubt {
        RULES,
        LINKS,
        ENTRIES,
        NEXT_HOPS
    }

    private static final int REMOVALS_AT_ONCE = 4;

    public final Ledger ledger = new Ledger();
    public final Reports reports = new Reports();
    public final RemoteMacs macs;

    protected final Connection kernel;
    protected final SetContents sets;
    protected final Groups groups;
    protected final Bindings bindings;
    protected final Devices devices;
    protected final Dirty<Vni> dirtyVpns = new Dirty<>();
    protected final List<BulkTable> bulk = new ArrayList<>();

    private final Ruleset ruleset;
    private final Map<Vni, Long> generations = new ConcurrentHashMap<>();
    private final Set<Vni> inheritedVpns = new HashSet<>();
    private final Dirty<Doubt> doubts = new Dirty<>();
    private final AtomicLong tokens = new AtomicLong();
    private final AtomicBoolean sweepDue = new AtomicBoolean();
    private final Semaphore work = new Semaphore(0);
    private volatile boolean sweepFailed;
    private boolean mayHaveLeftovers;
    private @Nullable Thread sweeper;

    /** Installs the rules. {@code mirror} is the set that lists the remote MACs, if they have one. */
    protected Reconciler(
            Connection kernel,
            KernelOptions options,
            List<Table> tables,
            AddressRequests requests,
            @Nullable NftSet mirror) {
        this.kernel = kernel;
        ruleset = new Ruleset(kernel.nftables, tables);
        ruleset.install();
        sets = new SetContents(kernel.nftables, ledger);
        groups = new Groups(kernel.route, ledger, this::groupsChanged);
        macs = new RemoteMacs(kernel, groups, ledger, mirror);
        bindings = new Bindings(requests, kernel.nftables, ledger);
        devices = new Devices(kernel.links, options, ledger);
        bulk.addAll(List.of(macs, bindings));
        sets.adopt(RelayRules.TUNNELS);
        List<Link> links = kernel.links.all();
        Stream.concat(
                        links.stream().filter(DeviceNames::isOurs).map(Link::name),
                        sets.elements(RelayRules.TUNNELS).keySet().stream().map(key -> key.nameAt(0)))
                .flatMap(name -> Stream.ofNullable(DeviceNames.vniOf(name)))
                .forEach(inheritedVpns::add);
        mayHaveLeftovers = !inheritedVpns.isEmpty()
                || links.stream().anyMatch(link -> link.isVxlan() && DeviceNames.vniOf(link.name()) != null);
    }

    /** Called once, before the threads start. */
    public abstract Inherited adopt();

    /** For the reader: a destination, or with null the group, of the all-zero entry of one of the VPN's devices went. */
    public abstract void defaultDeleted(Vni vni, @Nullable IpAddress vtep);

    /** For the writer: brings these VPNs, and whatever else is not per MAC, in line. Some may have been removed. */
    protected abstract void writeStructure(Set<Vni> vnis);

    /** For the writer: the kernel may have lost anything that is not per MAC. */
    protected abstract void distrust(Doubt doubt);

    /** For the writer: removes what only this kind of plane inherited. */
    protected abstract void sweepStructure();

    /** For the writer: whether an inherited group that nobody stated is still needed. */
    protected abstract boolean needsGroup(int id);

    protected final void stateVpn(Vni vni) {
        generations.computeIfAbsent(vni, _ -> tokens.incrementAndGet());
        dirtyVpns.add(vni);
    }

    /** 0 for a VPN that is not stated. */
    protected final long generationOf(Vni vni) {
        return generations.getOrDefault(vni, 0L);
    }

    /** Marks a VPN as dirty, but leaves one alone that is inherited and not yet stated. */
    protected final void touch(Vni vni) {
        if (generations.containsKey(vni)) {
            dirtyVpns.add(vni);
        }
    }

    @Override
    public void removeVpn(Vni vni) {
        generations.remove(vni);
        dirtyVpns.add(vni);
        macs.removeAll(vni);
        bindings.removeAll(vni);
        groups.removeAll(vni);
    }

    @Override
    public void putMac(Vni vni, MacAddress mac, IpAddress vtep) {
        macs.put(vni, mac, vtep);
    }

    @Override
    public void putMac(Vni vni, MacAddress mac, GroupKey group) {
        macs.put(vni, mac, group);
    }

    @Override
    public void removeMac(Vni vni, MacAddress mac) {
        macs.remove(vni, mac);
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
        bindings.put(vni, binding);
    }

    @Override
    public void removeBinding(Vni vni, IpAddress ip) {
        bindings.remove(vni, ip);
    }

    @Override
    public long barrier() {
        return tokens.incrementAndGet();
    }

    @Override
    public void sweep() {
        sweepDue.set(true);
    }

    @Override
    public void commit() {
        if (work.availablePermits() == 0) {
            work.release();
        }
    }

    /** For the reader. */
    public void linkChanged(String name) {
        Vni vni = DeviceNames.vniOf(name);
        if (vni != null) {
            touch(vni);
        }
    }

    /** For the reader. The second look waits for the next {@link #tick}, so that a storm of changes costs little. */
    public void doubt(Doubt doubt) {
        doubts.postpone(doubt);
    }

    /** For the writer. */
    public void awaitWork(Duration limit) throws InterruptedException {
        if (work.tryAcquire(limit.toNanos(), TimeUnit.NANOSECONDS)) {
            work.drainPermits();
        }
    }

    /** For the writer: all that is urgent, and a slice of each bulk table. Returns whether there may be more. */
    public boolean write() {
        long token = tokens.get();
        boolean sweeping = sweepDue.get();
        doubts.take().forEach(this::recheck);
        groups.write();
        if (sweeping) {
            inheritedVpns.forEach(dirtyVpns::add);
            inheritedVpns.clear();
        }
        Set<Vni> vnis = dirtyVpns.take();
        // A sweep takes the rules of stale VPNs away, so their devices cannot wait.
        boolean deferred = !sweeping && deferRemovals(vnis);
        try {
            writeStructure(vnis);
        } catch (KernelException e) {
            vnis.forEach(dirtyVpns::postpone);
            throw e;
        }
        if (sweeping) {
            startSweep();
            sweepDue.set(false);
        }
        reports.applied(token);
        boolean more = sweeping || deferred;
        for (BulkTable table : bulk) {
            more |= table.writeSlice();
        }
        return more;
    }

    /** For the writer, about twice a second: retries what was refused, and reads the counters. */
    public void tick() {
        doubts.retry();
        dirtyVpns.retry();
        groups.retry();
        sets.retry();
        bulk.forEach(table -> table.backlog().retry());
        if (sweepFailed) {
            sweepFailed = false;
            sweep();
        }
        ruleset.readCounters(ledger);
    }

    public long backlog() {
        return dirtyVpns.size()
                + bulk.stream().mapToLong(table -> table.backlog().size()).sum();
    }

    /** For the writer, as it ends. */
    public void stop() {
        if (sweeper != null) {
            sweeper.interrupt();
        }
    }

    /** For the writer: deletes the devices of VPNs that were removed. Entries in a tunnel of someone else's go one by one. */
    protected final void removeDevices(Collection<Vni> vnis) {
        devices.remove(vnis);
        for (Vni vni : vnis) {
            Link kept = kernel.links.find(DeviceNames.tunnel(vni));

            macs.setTunnel(
                    vni,
                    kept != null && kept.vxlan().vni() == vni.value()
                            ? new RemoteMacs.Tunnel(kept.index(), kept.master() != 0)
                            : null,
                    false);
            reports.put(vni, null);
        }
    }

    /** Deleting a VPN's devices takes tens of milliseconds, so all but a few removals wait for a later turn. */
    private boolean deferRemovals(Set<Vni> vnis) {
        List<Vni> later = vnis.stream()
                .filter(vni -> generationOf(vni) == 0)
                .skip(REMOVALS_AT_ONCE)
                .toList();
        later.forEach(vnis::remove);
        dirtyVpns.addAll(later);
        return !later.isEmpty();
    }

    private void recheck(Doubt doubt) {
        if (doubt == Doubt.NEXT_HOPS && !groups.recheck()) {
            return;
        }
        if (doubt == Doubt.RULES) {
            ruleset.install();
            ledger.repaired("the nftables rules");
            sets.rewrite();
            bulk.forEach(BulkTable::rewrite);
        } else if (doubt != Doubt.LINKS) {
            macs.rewrite();
        }
        dirtyVpns.addAll(generations.keySet());
        distrust(doubt);
    }

    private void startSweep() {
        sweepStructure();
        sets.sweep();
        sets.commit();
        groups.sweep(this::needsGroup);
        if (mayHaveLeftovers) {
            sweeper = Sweeper.start(bulk, this::commit, e -> {
                ledger.failed("The search for stale entries failed: " + e.getMessage());
                sweepFailed = true;
            });
        }
    }

    private void groupsChanged(Set<GroupKey> changed) {
        macs.groupsChanged(changed);
    }
}
