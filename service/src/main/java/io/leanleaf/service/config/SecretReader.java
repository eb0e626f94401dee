package io.leanleaf.service.config;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a secret that is given as {@code name} or as {@code name-file}, and remembers the files. */
final class SecretReader {
    private final List<Path> files = new ArrayList<>();

    @Nullable
    Secret read(Section in, String name, Function<String, Secret> check) {
        Optional<Secret> direct = in.find(name, check);
        Optional<Secret> fromFile = in.find(name + "-file", text -> check.apply(contentOf(Path.of(text))));
        if (direct.isPresent() && fromFile.isPresent()) {
            throw in.error(name + "-file", "give either " + name + " or " + name + "-file");
        }
        return direct.or(() -> fromFile).orElse(null);
    }

    List<Path> files() {
        return List.copyOf(files);
    }

    private String contentOf(Path file) {
        files.add(file);
        String content = TextFile.read(file).strip();
        if (content.isEmpty() || content.contains("\uFFFD") || content.lines().count() > 1) {
            throw new IllegalArgumentException(file + " must hold one line of UTF-8 text");
        }
        return content;
    }

    static Secret md5Key(String text) {
        if (text.getBytes(StandardCharsets.UTF_8).length > 80) {
            throw new IllegalArgumentException("a TCP MD5 key has at most 80 bytes");
        }
        return new Secret(text);
    }

    static Secret token(String text) {
        if (!text.matches("\\p{Graph}{1,1024}")) {
            throw new IllegalArgumentException("a token has at most 1024 printable ASCII characters, and no spaces");
        }
        return new Secret(text);
    }
}
