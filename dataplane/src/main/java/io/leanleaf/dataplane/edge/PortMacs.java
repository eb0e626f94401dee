package io.leanleaf.dataplane.edge;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.reconcile.Backlog;
import io.leanleaf.dataplane.reconcile.BulkTable;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.reconcile.Ledger;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Pairs of a port and a MAC, kept in one or more nftables sets. */
final class PortMacs implements BulkTable {
    private final Map<String, LongSet> wanted = new HashMap<>();
    private final Backlog<String, Long> backlog = new Backlog<>(LongLinkedOpenHashSet::new);
    private final List<NftSet> sets;
    private final List<NftSet> superseded;
    private final Nftables nftables;
    private final Ledger ledger;

    /** @param superseded sets that packets fill, which a pair leaves whenever it is stated or removed here */
    PortMacs(List<NftSet> sets, List<NftSet> superseded, Nftables nftables, Ledger ledger) {
        this.sets = sets;
        this.superseded = superseded;
        this.nftables = nftables;
        this.ledger = ledger;
    }

    synchronized void put(String port, MacAddress mac) {
        if (wanted.computeIfAbsent(port, _ -> new LongOpenHashSet()).add(mac.bits())) {
            backlog.add(port, mac.bits());
        }
    }

    synchronized void remove(String port, MacAddress mac) {
        LongSet macs = wanted.get(port);
        if (macs != null && macs.remove(mac.bits()) && macs.isEmpty()) {
            wanted.remove(port);
        }
        backlog.add(port, mac.bits());
    }

    synchronized void removeAll(String port) {
        LongSet macs = wanted.remove(port);
        if (macs != null) {
            backlog.addAll(port, macs);
        }
    }

    @Override
    public synchronized void rewrite() {
        wanted.forEach(backlog::addAll);
    }

    @Override
    public Backlog<?, ?> backlog() {
        return backlog;
    }

    @Override
    public boolean writeSlice() {
        Backlog.Slice<String, Long> slice = backlog.take();
        if (slice == null) {
            return false;
        }
        String port = slice.scope();
        Transaction transaction = nftables.begin().unit(failure -> {
            ledger.refused("the sources of port " + port, failure);
            slice.keys().forEach(mac -> backlog.postpone(port, mac));
        });
        Key name = Key.name(port);
        slice.keys().stream()
                .collect(Collectors.partitioningBy(
                        mac -> has(port, mac),
                        Collectors.mapping(mac -> name.and(new MacAddress(mac)), Collectors.toList())))
                .forEach((present, keys) -> {
                    sets.forEach(set -> transaction.includeAll(set, keys, present));
                    superseded.forEach(set -> transaction.includeAll(set, keys, false));
                });
        transaction.commit();
        return true;
    }

    @Override
    public boolean sweep(Connection own) {
        boolean found = false;
        for (Map.Entry<String, List<MacAddress>> port : read(own.nftables).entrySet()) {
            List<Long> stale = port.getValue().stream()
                    .map(MacAddress::bits)
                    .filter(mac -> !has(port.getKey(), mac))
                    .toList();
            backlog.addAll(port.getKey(), stale);
            found |= !stale.isEmpty();
        }
        return found;
    }

    Map<String, List<MacAddress>> read(Nftables from) {
        return read(from, sets.getFirst());
    }

    /** The MACs that a set has for each device. */
    static Map<String, List<MacAddress>> read(Nftables from, NftSet set) {
        Map<String, List<MacAddress>> found = new HashMap<>();
        from.elements(
                set,
                element -> found.computeIfAbsent(element.key().nameAt(0), _ -> new ArrayList<>())
                        .add(element.key().macAt(Key.NAME_LENGTH)));
        return found;
    }

    private synchronized boolean has(String port, long mac) {
        return wanted.getOrDefault(port, LongSets.EMPTY_SET).contains(mac);
    }
}
