package io.leanleaf.service.reload;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/** What shows that a file has changed. Links are followed, so Kubernetes's swap of {@code ..data} counts. */
record FileStamp(@Nullable Object inode, @Nullable FileTime modified, long size) {
    private static final FileStamp ABSENT = new FileStamp(null, null, -1);

    static FileStamp of(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.isRegularFile()
                    ? new FileStamp(attributes.fileKey(), attributes.lastModifiedTime(), attributes.size())
                    : ABSENT;
        } catch (IOException _) {
            return ABSENT;
        }
    }
}
