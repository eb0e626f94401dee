package io.leanleaf.cli;

import java.io.IOException;
import java.io.Writer;

/** Standard output. Unlike a {@code PrintStream}, it ends the command when nobody can read what it prints. */
final class Output {
    private final Writer writer;

    Output(Writer writer) {
        this.writer = writer;
    }

    void write(String text) {
        try {
            writer.write(text);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    void line(String text) {
        write(text);
        write("\n");
    }

    void flush() {
        try {
            writer.flush();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** A reader that has seen enough, as {@code head} does, is no error. */
    private static Failure failure(IOException e) {
        Exit exit = "Broken pipe".equals(e.getMessage()) ? Exit.OK : Exit.BROKEN;
        return new Failure(exit, "cannot write the output: " + e.getMessage(), e);
    }
}
