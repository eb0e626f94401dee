package io.leanleaf.cli;

import java.util.List;

/** Prints a listing page by page. */
interface RowPrinter {
    void print(List<Fields> page);

    void finish();
}
