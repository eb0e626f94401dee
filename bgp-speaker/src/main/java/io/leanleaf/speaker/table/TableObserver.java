package io.leanleaf.speaker.table;

/** Hears of changes as they happen. It may read the table and hold rows, but changes no path. */
public interface TableObserver {
    /** The row is now its route's best path. */
    default void entered(int row) {}

    /** The row is no longer best as it was. It still has its old shape; if only that changes, it enters again. */
    default void left(int row) {}

    /** The row has to be exported anew: it changed, became best, or can no longer be used. */
    default void changed(int row) {}
}
