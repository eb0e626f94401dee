package io.leanleaf.dataplane.reconcile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keys that wait for the writer, each once, grouped by a VPN or port so that the groups take turns. Thread-safe. */
public final class Backlog<S, K> {
    public record Slice<S, K>(S scope, List<K> keys) {}

    /** Bounds how long urgent changes wait behind bulk ones. */
    private static final int SLICE = 256;

    private final Supplier<Set<K>> newSet;
    private final LinkedHashMap<S, Set<K>> due = new LinkedHashMap<>();
    private final Map<S, Set<K>> refused = new HashMap<>();

    /** The sets must keep the order of insertion. */
    public Backlog(Supplier<Set<K>> newSet) {
        this.newSet = newSet;
    }

    public synchronized void add(S scope, K key) {
        due.computeIfAbsent(scope, _ -> newSet.get()).add(key);
    }

    public synchronized void addAll(S scope, Collection<K> keys) {
        if (!keys.isEmpty()) {
            due.computeIfAbsent(scope, _ -> newSet.get()).addAll(keys);
        }
    }

    public synchronized boolean isDue(S scope, K key) {
        return due.getOrDefault(scope, Set.of()).contains(key);
    }

    /** Keeps a key until {@link #retry}. */
    public synchronized void postpone(S scope, K key) {
        refused.computeIfAbsent(scope, _ -> newSet.get()).add(key);
    }

    public synchronized void retry() {
        refused.forEach(this::addAll);
        refused.clear();
    }

    public synchronized @Nullable Slice<S, K> take() {
        Map.Entry<S, Set<K>> first = due.pollFirstEntry();
        if (first == null) {
            return null;
        }
        List<K> keys = new ArrayList<>();
        Iterator<K> waiting = first.getValue().iterator();
        while (waiting.hasNext() && keys.size() < SLICE) {
            keys.add(waiting.next());
            waiting.remove();
        }
        if (waiting.hasNext()) {
            due.put(first.getKey(), first.getValue());
        }
        return new Slice<>(first.getKey(), keys);
    }

    public synchronized long size() {
        return Stream.concat(due.values().stream(), refused.values().stream())
                .mapToLong(Set::size)
                .sum();
    }
}
