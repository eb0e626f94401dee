package io.leanleaf.speaker.table;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Finds the rows of a route's key: a hash table whose chains run through the rows themselves. */
final class KeyIndex {
    /** Addresses are often given out in sequence. Such a run gets neighbouring buckets, and so few cache misses. */
    private static final int RUN_BITS = 5;

    private static final int RUN_MASK = (1 << RUN_BITS) - 1;

    /** Peers choose the keys, so they must not be able to foresee the buckets. */
    private final long seed = ThreadLocalRandom.current().nextLong();

    private final Rows rows;
    private final Shapes shapes;
    private int[] buckets = empty(1024);
    private int size;

    KeyIndex(Rows rows, Shapes shapes) {
        this.rows = rows;
        this.shapes = shapes;
    }

    /** The first row with the route's key, tombstones included. */
    int first(EvpnRoute route) {
        return seek(buckets[bucket(route)], route);
    }

    int next(int row, EvpnRoute route) {
        return seek(rows.get(row, Rows.NEXT_IN_BUCKET), route);
    }

    private int seek(int from, EvpnRoute route) {
        int row = from;
        while (row != Rows.NONE && !hasKey(row, route)) {
            row = rows.get(row, Rows.NEXT_IN_BUCKET);
        }
        return row;
    }

    private boolean hasKey(int row, EvpnRoute route) {
        if (route instanceof MacIpRoute host) {
            return rows.hasHost(row, host.mac().bits(), host.ip())
                    && template(row) instanceof MacIpRoute other
                    && other.rd().bits() == host.rd().bits()
                    && other.ethernetTag() == host.ethernetTag();
        }
        return !rows.is(row, Rows.HOST) && template(row).key().equals(route.key());
    }

    void add(int row, EvpnRoute route) {
        if (++size > buckets.length) {
            rehash();
        }
        link(row, bucket(route));
    }

    void remove(int row) {
        size--;
        int bucket = bucket(row);
        int next = rows.get(row, Rows.NEXT_IN_BUCKET);
        if (buckets[bucket] == row) {
            buckets[bucket] = next;
            return;
        }
        int before = buckets[bucket];
        while (rows.get(before, Rows.NEXT_IN_BUCKET) != row) {
            before = rows.get(before, Rows.NEXT_IN_BUCKET);
        }
        rows.set(before, Rows.NEXT_IN_BUCKET, next);
    }

    private void link(int row, int bucket) {
        rows.set(row, Rows.NEXT_IN_BUCKET, buckets[bucket]);
        buckets[bucket] = row;
    }

    private void rehash() {
        int[] old = buckets;
        buckets = empty(old.length * 4);
        for (int first : old) {
            for (int row = first; row != Rows.NONE; ) {
                int next = rows.get(row, Rows.NEXT_IN_BUCKET);
                link(row, bucket(row));
                row = next;
            }
        }
    }

    private int bucket(int row) {
        return template(row) instanceof MacIpRoute host
                ? bucket(host, rows.mac(row), rows.ip(row))
                : bucket(template(row));
    }

    private int bucket(EvpnRoute route) {
        return route instanceof MacIpRoute host
                ? bucket(host, host.mac().bits(), host.ip())
                : spread(mix(route.rd().bits(), route.key().hashCode()));
    }

    private int bucket(MacIpRoute route, long mac, @Nullable IpAddress ip) {
        long hash = mix(mix(route.rd().bits(), mac >>> RUN_BITS), route.ethernetTag());
        long offset = mac & RUN_MASK;
        if (ip != null) {
            hash = mix(mix(hash, ip.high()), ip.low() >>> RUN_BITS);
            offset += ip.low() & RUN_MASK;
        }
        return (spread(hash) + (int) offset) & (buckets.length - 1);
    }

    private long mix(long hash, long value) {
        return HashCommon.mix(hash ^ seed) + value;
    }

    private int spread(long hash) {
        return (int) HashCommon.mix(hash) & (buckets.length - 1);
    }

    private EvpnRoute template(int row) {
        return shapes.get(rows.get(row, Rows.SHAPE)).template();
    }

    private static int[] empty(int size) {
        int[] buckets = new int[size];
        Arrays.fill(buckets, Rows.NONE);
        return buckets;
    }
}
