package io.leanleaf.speaker.output;

import io.leanleaf.speaker.table.RouteTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Rows in the order of their last change. A row that changes again leaves a gap and moves to the end, so a reader at any
 * position has only latest states ahead of it. A tombstone goes once all readers are past it.
 */
final class Journal {
    private static final int PAGE_BITS = 12;

    /** A block never crosses a page, so readers at different places soon share blocks. */
    static final int PAGE = 1 << PAGE_BITS;

    private static final int SLACK = 16 * PAGE;

    private final RouteTable table;
    private final int routeTypes;
    private final Set<JournalReader> readers = new LinkedHashSet<>();
    private IntArrayList entries = new IntArrayList();

    /** Rises when an entry of the page goes or is displaced, which outdates the page's encoded blocks. */
    private final IntArrayList pageVersions = new IntArrayList();

    private int occupied;
    private int reclaimed;
    private int announcedEnd;

    Journal(RouteTable table, int routeTypes) {
        this.table = table;
        this.routeTypes = routeTypes;
    }

    int routeTypes() {
        return routeTypes;
    }

    Set<JournalReader> readers() {
        return readers;
    }

    int end() {
        return entries.size();
    }

    /** The row there, or {@link RouteTable#NONE}. */
    int at(int position) {
        return entries.getInt(position);
    }

    int version(int position) {
        return pageVersions.getInt(position >>> PAGE_BITS);
    }

    void append(int row) {
        int position = table.position(row);
        if (position == RouteTable.NONE) {
            table.hold(row);
            occupied++;
        } else {
            erase(position);
        }
        if (end() >>> PAGE_BITS == pageVersions.size()) {
            pageVersions.add(0);
        }
        table.setPosition(row, end());
        entries.add(row);
    }

    /** Whether anything was appended since the last call. */
    boolean takeGrowth() {
        boolean grew = announcedEnd != end();
        announcedEnd = end();
        return grew;
    }

    /** Lets go of the withdrawals that every reader has passed. */
    void reclaim() {
        if (reclaimed == end()) {
            return;
        }
        int passed = end();
        for (JournalReader reader : readers) {
            passed = Math.min(passed, reader.needsWithdrawalsFrom());
        }
        for (; reclaimed < passed; reclaimed++) {
            int row = at(reclaimed);
            if (row != RouteTable.NONE && !table.isUsable(row)) {
                erase(reclaimed);
                table.setPosition(row, RouteTable.NONE);
                table.release(row);
                occupied--;
            }
        }
    }

    /** Closes the gaps if they are most of the journal. If so, all positions change and this returns true. */
    boolean compact() {
        if (end() < 2 * occupied + SLACK) {
            return false;
        }
        IntArrayList old = entries;
        entries = new IntArrayList(occupied);
        for (int position = 0; position < old.size(); position++) {
            int row = old.getInt(position);
            // The old list becomes the map from old positions to new.
            old.set(position, end());
            if (row != RouteTable.NONE) {
                table.setPosition(row, end());
                entries.add(row);
            }
        }
        old.add(end());
        readers.forEach(reader -> reader.renumber(old::getInt));
        reclaimed = old.getInt(reclaimed);
        announcedEnd = old.getInt(announcedEnd);
        return true;
    }

    /** The row is no longer best, so a replay must not find it in an encoded block. */
    void outdate(int row) {
        if (table.position(row) != RouteTable.NONE) {
            raiseVersion(table.position(row));
        }
    }

    private void erase(int position) {
        entries.set(position, RouteTable.NONE);
        raiseVersion(position);
    }

    private void raiseVersion(int position) {
        pageVersions.set(position >>> PAGE_BITS, version(position) + 1);
    }
}
