package io.leanleaf.speaker.table;

/** Decides which paths may take part in selection. A refused path stays in the table, to be shown and judged again. */
public interface ImportPolicy {
    ImportPolicy ACCEPT_ALL = new ImportPolicy() {
        @Override
        public boolean accepts(int row) {
            return true;
        }

        @Override
        public void forget(int row) {}
    };

    boolean accepts(int row);

    /** A row that was judged is about to be withdrawn, changed or judged again. */
    void forget(int row);
}
