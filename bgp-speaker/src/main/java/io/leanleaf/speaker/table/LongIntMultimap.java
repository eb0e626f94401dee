package io.leanleaf.speaker.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;

/** Maps a {@code long} to a few non-negative {@code int}s, with no object per key or value. */
public final class LongIntMultimap {
    private static final int ABSENT = -1;

    /** A lone value as itself; for several, the first link of their chain, coded by {@link #flip}. */
    private final Long2IntOpenHashMap heads = new Long2IntOpenHashMap();

    // A link is a value and the rest of the chain, which is coded like a head.
    private final IntArrayList values = new IntArrayList();
    private final IntArrayList rests = new IntArrayList();
    private final IntArrayList freeLinks = new IntArrayList();

    public LongIntMultimap() {
        heads.defaultReturnValue(ABSENT);
    }

    /** The pair must not be there yet. */
    public void put(long key, int value) {
        int rest = heads.put(key, value);
        if (rest == ABSENT) {
            return;
        }
        if (freeLinks.isEmpty()) {
            freeLinks.add(values.size());
            values.add(0);
            rests.add(0);
        }
        int link = freeLinks.popInt();
        values.set(link, value);
        rests.set(link, rest);
        heads.put(key, flip(link));
    }

    /** The pair must be there. */
    public void remove(long key, int value) {
        int head = heads.get(key);
        if (head == value) {
            heads.remove(key);
            return;
        }
        // The first link goes, and its value takes the place of the one removed.
        int first = flip(head);
        int link = first;
        while (values.getInt(link) != value && rests.getInt(link) != value) {
            link = flip(rests.getInt(link));
        }
        (values.getInt(link) == value ? values : rests).set(link, values.getInt(first));
        heads.put(key, rests.getInt(first));
        freeLinks.add(first);
    }

    /** {@code action} must not change this map. */
    public void forEach(long key, IntConsumer action) {
        int rest = heads.get(key);
        for (; rest < ABSENT; rest = rests.getInt(flip(rest))) {
            action.accept(values.getInt(flip(rest)));
        }
        if (rest != ABSENT) {
            action.accept(rest);
        }
    }

    public boolean isEmpty() {
        return heads.isEmpty();
    }

    public LongStream keys() {
        return heads.keySet().longStream();
    }

    private static int flip(int link) {
        return -2 - link;
    }
}
