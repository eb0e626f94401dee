package io.leanleaf.cli;

import java.util.LinkedHashMap;
import java.util.Map;

/** The exit codes. */
enum Exit {
    OK(0, "Done"),
    REFUSED(1, "The daemon refused, or the host was not found"),
    USAGE(2, "The command line is wrong"),
    UNREACHABLE(3, "The daemon cannot be reached"),
    UNAUTHORIZED(4, "The token is missing or wrong"),
    BROKEN(5, "The daemon failed, or the output cannot be written");

    final int code;
    private final String meaning;

    Exit(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    static Map<String, String> meanings() {
        Map<String, String> meanings = new LinkedHashMap<>();
        for (Exit exit : values()) {
            meanings.put(Integer.toString(exit.code), exit.meaning);
        }
        return meanings;
    }
}
