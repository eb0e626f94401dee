package io.leanleaf.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the API token. No message shows it. */
final class Token {
    private static final int LONGEST = 4096;

    private Token() {}

    static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String text = new String(in.readNBytes(2 * LONGEST), StandardCharsets.UTF_8);
            return check(text.replace("\uFEFF", ""), file.toString());
        } catch (IOException e) {
            String reason = switch (e) {
                case NoSuchFileException _ -> "it does not exist";
                case AccessDeniedException _ -> "permission denied";
                default -> String.valueOf(e.getMessage());
            };
            throw new Failure(Exit.USAGE, "cannot read the token file " + file + ": " + reason, e);
        }
    }

    static String check(String text, String source) {
        String token = text.strip();
        if (token.isEmpty() || token.length() > LONGEST || token.chars().anyMatch(c -> c < ' ' || c > '~')) {
            throw new Failure(
                    Exit.USAGE,
                    "the token in " + source + " must be one line of 1 to " + LONGEST + " printable ASCII characters");
        }
        return token;
    }
}
