package io.leanleaf.dataplane.reconcile;

/** A table with an entry for each MAC or address, which is written in slices. */
public interface BulkTable {
    /** Writes one slice, and returns false if there was none. Only the writer calls this. */
    boolean writeSlice();

    Backlog<?, ?> backlog();

    /** Has every stated entry written again. */
    void rewrite();

    /**
     * Reads the kernel's table, and has the entries that nobody stated removed.
     *
     * @param own the calling thread's connection
     * @return whether there were any
     */
    boolean sweep(Connection own);
}
