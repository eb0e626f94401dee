package io.leanleaf.dataplane.reconcile;

import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.nft.Transaction;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The elements of our small nftables sets, as the kernel has them or soon will. For the writer alone. */
public final class SetContents {
    private record Entry(NftSet set, Key key) {}

    private final Map<NftSet, NavigableMap<Key, Key>> contents = new HashMap<>();
    private final Set<Entry> unclaimed = new HashSet<>();
    private final Dirty<Entry> dirty = new Dirty<>();
    private final Nftables nftables;
    private final Ledger ledger;

    SetContents(Nftables nftables, Ledger ledger) {
        this.nftables = nftables;
        this.ledger = ledger;
    }

    /** Reads what an earlier process left. Unless it is stated again, it goes with {@link #sweep}. */
    public void adopt(NftSet... sets) {
        for (NftSet set : sets) {
            nftables.elements(set, element -> {
                of(set).put(element.key(), element.value());
                unclaimed.add(new Entry(set, element.key()));
            });
        }
    }

    public boolean has(NftSet set, Key key) {
        return of(set).containsKey(key);
    }

    public Map<Key, Key> elements(NftSet set) {
        return Collections.unmodifiableMap(of(set));
    }

    public List<Key> keys(NftSet set, Key prefix) {
        return of(set).tailMap(prefix, true).keySet().stream()
                .takeWhile(key -> key.startsWith(prefix))
                .toList();
    }

    public void include(NftSet set, Key key, boolean present) {
        put(set, key, present ? Key.EMPTY : null);
    }

    /** A null value removes the element. */
    public void put(NftSet set, Key key, @Nullable Key value) {
        Entry entry = new Entry(set, key);
        unclaimed.remove(entry);
        if (!Objects.equals(value, value == null ? of(set).remove(key) : of(set).put(key, value))) {
            dirty.add(entry);
        }
    }

    /** Makes {@code keys} the only elements that start with the prefix. */
    public void replace(NftSet set, Key prefix, Stream<Key> keys) {
        Set<Key> wanted = keys.collect(Collectors.toSet());
        keys(set, prefix).stream().filter(key -> !wanted.contains(key)).forEach(key -> include(set, key, false));
        wanted.forEach(key -> include(set, key, true));
    }

    /** Adds the changes to a transaction and commits it. */
    public void commit(Transaction transaction) {
        for (Entry entry : dirty.take()) {
            transaction.unit(failure -> {
                ledger.refused("an element of the nftables set " + entry.set().name(), failure);
                dirty.postpone(entry);
            });
            Key value = of(entry.set()).get(entry.key());
            if (value == null) {
                transaction.remove(entry.set(), entry.key());
            } else {
                transaction.put(entry.set(), entry.key(), value);
            }
        }
        transaction.commit();
    }

    public void commit() {
        commit(nftables.begin());
    }

    void rewrite() {
        contents.forEach((set, elements) -> elements.keySet().forEach(key -> dirty.add(new Entry(set, key))));
    }

    void retry() {
        dirty.retry();
    }

    void sweep() {
        List.copyOf(unclaimed).forEach(entry -> include(entry.set(), entry.key(), false));
    }

    private NavigableMap<Key, Key> of(NftSet set) {
        return contents.computeIfAbsent(set, _ -> new TreeMap<>());
    }
}
