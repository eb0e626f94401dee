package io.leanleaf.dataplane.linux;

import java.util.ArrayDeque;
import java.util.Deque;

/** What a data plane has opened, to be closed in reverse. */
final class Resources implements AutoCloseable {
    private final Deque<AutoCloseable> open = new ArrayDeque<>();

    <T extends AutoCloseable> T add(T resource) {
        open.push(resource);
        return resource;
    }

    @Override
    public void close() {
        while (!open.isEmpty()) {
            try {
                open.pop().close();
            } catch (Exception e) {
                throw new IllegalStateException("cannot close a socket", e);
            }
        }
    }
}
