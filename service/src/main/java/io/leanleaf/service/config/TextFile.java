package io.leanleaf.service.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads a file as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
final class TextFile {
    static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    /** Bytes that are not UTF-8 become U+FFFD, which does no harm in a comment and is refused in a value. */
    static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new ConfigException(file + " is larger than " + (MAX_BYTES >> 20) + " MiB");
            }
            String text = new String(bytes, charsetOf(bytes));
            return text.replaceFirst("^\uFEFF+", "").replaceFirst("\u001a\\z", "");
        } catch (NoSuchFileException e) {
            throw new ConfigException(file + " does not exist", e);
        } catch (AccessDeniedException e) {
            throw new ConfigException(file + " cannot be read: permission denied", e);
        } catch (IOException e) {
            throw new ConfigException(file + " cannot be read: " + e.getMessage(), e);
        }
    }

    /** The detection of YAML 1.2, section 5.2: a file starts with a byte-order mark or an ASCII character. */
    private static Charset charsetOf(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000feff|000000..")) {
            return StandardCharsets.UTF_32BE;
        } else if (start.matches("fffe0000|..000000")) {
            return StandardCharsets.UTF_32LE;
        } else if (start.matches("(feff|00).*")) {
            return StandardCharsets.UTF_16BE;
        } else if (start.matches("(fffe|..00).*")) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
