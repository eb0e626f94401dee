package io.leanleaf.cli;

import java.util.List;

/** One JSON array with a row on each line. A listing that fails leaves it open, so that no parser takes it for whole. */
final class JsonArray implements RowPrinter {
    private final Output output;
    private boolean empty = true;

    JsonArray(Output output) {
        this.output = output;
    }

    @Override
    public void print(List<Fields> page) {
        for (Fields row : page) {
            output.write(empty ? "[\n" : ",\n");
            output.write(Json.write(row));
            empty = false;
        }
    }

    @Override
    public void finish() {
        output.line(empty ? "[]" : "\n]");
    }
}
