package io.leanleaf.speaker.table;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The storage of paths: pages of {@code int}s, which cost the garbage collector nothing to trace. */
final class Rows {
    static final int NONE = -1;

    /** The high 16 bits of the MAC, below the flags. */
    private static final int HEAD = 0;

    /** The low 32 bits of the MAC. */
    private static final int MAC = 1;

    /** Four words; an IPv4 address takes the last. */
    private static final int IP = 2;

    static final int SHAPE = 6;
    static final int NEXT_IN_BUCKET = 7;
    static final int PREVIOUS_IN_SHAPE = 8;
    static final int NEXT_IN_SHAPE = 9;
    static final int POSITION = 10;
    static final int HOLDS = 11;
    static final int PATH_ID = 12;
    static final int VERSION = 13;
    private static final int WIDTH = 14;

    static final int LIVE = 1 << 16;
    static final int BEST = 1 << 17;
    static final int STALE = 1 << 18;
    static final int REFUSED = 1 << 19;
    static final int SOURCE_CHANGED = 1 << 20;
    static final int TARGETS_CHANGED = 1 << 21;
    static final int HOST = 1 << 22;
    private static final int HAS_V4 = 1 << 23;
    private static final int HAS_V6 = 1 << 24;

    /** Another row has, or had, the same key. */
    static final int SHARED = 1 << 25;

    private static final int PAGE_BITS = 10;
    private static final int PAGE_ROWS = 1 << PAGE_BITS;

    private int[][] pages = new int[16][];
    private int limit;
    private int firstFree = NONE;

    /** A row with the route's MAC and IP, and no other flag. */
    int allocate(EvpnRoute route) {
        int row = firstFree;
        if (row != NONE) {
            firstFree = get(row, NEXT_IN_BUCKET);
        } else {
            row = grow();
        }
        set(row, HEAD, 0);
        set(row, POSITION, NONE);
        set(row, HOLDS, 0);
        if (route instanceof MacIpRoute host) {
            IpAddress ip = host.ip();
            set(row, HEAD, HOST | ipFlag(ip) | (int) (host.mac().bits() >>> 32));
            set(row, MAC, (int) host.mac().bits());
            setLong(row, IP, ip == null ? 0 : ip.high());
            setLong(row, IP + 2, ip == null ? 0 : ip.low());
        }
        return row;
    }

    private int grow() {
        int page = limit >>> PAGE_BITS;
        if (page == pages.length) {
            pages = Arrays.copyOf(pages, page * 2);
        }
        if (pages[page] == null) {
            pages[page] = new int[PAGE_ROWS * WIDTH];
        }
        return limit++;
    }

    void free(int row) {
        set(row, HEAD, 0);
        set(row, NEXT_IN_BUCKET, firstFree);
        firstFree = row;
    }

    /** All rows are below this. */
    int limit() {
        return limit;
    }

    int get(int row, int field) {
        return pages[row >>> PAGE_BITS][(row & (PAGE_ROWS - 1)) * WIDTH + field];
    }

    void set(int row, int field, int value) {
        pages[row >>> PAGE_BITS][(row & (PAGE_ROWS - 1)) * WIDTH + field] = value;
    }

    /** Those of {@code flags} that the row has. */
    int flags(int row, int flags) {
        return get(row, HEAD) & flags;
    }

    boolean is(int row, int flag) {
        return flags(row, flag) != 0;
    }

    void mark(int row, int flags, boolean on) {
        set(row, HEAD, on ? get(row, HEAD) | flags : get(row, HEAD) & ~flags);
    }

    long mac(int row) {
        return getLong(row, HEAD) & 0xffff_ffff_ffffL;
    }

    @Nullable
    IpAddress ip(int row) {
        return is(row, HAS_V4 | HAS_V6) ? new IpAddress(is(row, HAS_V6), getLong(row, IP), getLong(row, IP + 2)) : null;
    }

    boolean hasHost(int row, long mac, @Nullable IpAddress ip) {
        return mac(row) == mac
                && flags(row, HOST | HAS_V4 | HAS_V6) == (HOST | ipFlag(ip))
                && (ip == null || (getLong(row, IP + 2) == ip.low() && getLong(row, IP) == ip.high()));
    }

    private static int ipFlag(@Nullable IpAddress ip) {
        if (ip == null) {
            return 0;
        }
        return ip.v6() ? HAS_V6 : HAS_V4;
    }

    private long getLong(int row, int field) {
        return (long) get(row, field) << 32 | Integer.toUnsignedLong(get(row, field + 1));
    }

    private void setLong(int row, int field, long value) {
        set(row, field, (int) (value >>> 32));
        set(row, field + 1, (int) value);
    }
}
