package io.leanleaf.dataplane;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Maps many {@code long} keys to a few values. Equal values are kept once and entries hold their number, so the garbage
 * collector has no large array of references to trace. Not thread-safe.
 */
public final class SharedValueMap<V> {
    private static final int ABSENT = -1;

    private static final class Share<V> {
        final V value;
        final int number;
        int keys;

        Share(V value, int number) {
            this.value = value;
            this.number = number;
        }
    }

    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    private final Map<V, Share<V>> byValue = new HashMap<>();
    private final List<@Nullable Share<V>> byNumber = new ArrayList<>();
    private final IntArrayList freeNumbers = new IntArrayList();

    public SharedValueMap() {
        numbers.defaultReturnValue(ABSENT);
    }

    public @Nullable V get(long key) {
        int number = numbers.get(key);
        return number == ABSENT ? null : share(number).value;
    }

    /** Returns the value that the key had. */
    public @Nullable V put(long key, V value) {
        Share<V> share = byValue.computeIfAbsent(value, this::newShare);
        share.keys++;
        return release(numbers.put(key, share.number));
    }

    /** Returns the value that the key had. */
    public @Nullable V remove(long key) {
        return release(numbers.remove(key));
    }

    public LongList keysOf(Predicate<V> wanted) {
        LongList found = new LongArrayList();
        numbers.long2IntEntrySet().fastForEach(entry -> {
            if (wanted.test(share(entry.getIntValue()).value)) {
                found.add(entry.getLongKey());
            }
        });
        return found;
    }

    public int size() {
        return numbers.size();
    }

    private Share<V> newShare(V value) {
        if (freeNumbers.isEmpty()) {
            freeNumbers.add(byNumber.size());
            byNumber.add(null);
        }
        Share<V> share = new Share<>(value, freeNumbers.popInt());
        byNumber.set(share.number, share);
        return share;
    }

    private @Nullable V release(int number) {
        if (number == ABSENT) {
            return null;
        }
        Share<V> share = share(number);
        if (--share.keys == 0) {
            byValue.remove(share.value);
            byNumber.set(number, null);
            freeNumbers.add(number);
        }
        return share.value;
    }

    private Share<V> share(int number) {
        return requireNonNull(byNumber.get(number));
    }
}
