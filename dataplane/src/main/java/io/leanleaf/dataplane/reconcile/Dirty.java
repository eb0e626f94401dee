package io.leanleaf.dataplane.reconcile;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;

/** Keys of a small table that wait for the writer, which takes them all at once. Thread-safe. */
public final class Dirty<K> {
    private final Set<K> refused = new LinkedHashSet<>();
    private Set<K> due = new LinkedHashSet<>();

    public synchronized void add(K key) {
        due.add(key);
    }

    public synchronized void addAll(Collection<K> keys) {
        due.addAll(keys);
    }

    /** Keeps a key until {@link #retry}. */
    public synchronized void postpone(K key) {
        refused.add(key);
    }

    public synchronized void retry() {
        due.addAll(refused);
        refused.clear();
    }

    public synchronized Set<K> take() {
        Set<K> taken = due;
        due = new LinkedHashSet<>();
        return taken;
    }

    public synchronized int size() {
        return due.size() + refused.size();
    }
}
