package io.leanleaf.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Aligned columns. A column is as wide as its widest cell so far, so a later page may shift it. */
final class Table implements RowPrinter {
    private static final int GAP = 2;

    private final List<Column> columns;
    private final Output output;
    private final int[] widths;
    private boolean headed;

    Table(List<Column> columns, Output output) {
        this.columns = columns;
        this.output = output;
        this.widths = new int[columns.size()];
    }

    @Override
    public void print(List<Fields> page) {
        List<List<String>> lines = new ArrayList<>();
        if (!headed) {
            lines.add(columns.stream().map(Column::heading).toList());
            headed = true;
        }
        page.forEach(row ->
                lines.add(columns.stream().map(column -> column.cell(row)).toList()));
        for (List<String> cells : lines) {
            Arrays.setAll(widths, i -> Math.max(widths[i], cells.get(i).length()));
        }
        lines.forEach(cells -> output.line(align(cells)));
    }

    private String align(List<String> cells) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < cells.size() - 1; i++) {
            line.append(cells.get(i)).repeat(' ', widths[i] - cells.get(i).length() + GAP);
        }
        return line.append(cells.getLast()).toString();
    }

    @Override
    public void finish() {}
}
