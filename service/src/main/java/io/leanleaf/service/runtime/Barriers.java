package io.leanleaf.service.runtime;

import io.leanleaf.dataplane.Plane;
import java.util.ArrayDeque;
import java.util.Deque;

/** Runs an action once the kernel has what was stated before it. Each caller keeps at most one waiting per thing. */
public final class Barriers {
    private record Waiting(long token, Runnable action) {}

    private final Plane plane;
    private final Deque<Waiting> waiting = new ArrayDeque<>();

    Barriers(Plane plane) {
        this.plane = plane;
    }

    public void afterApplied(Runnable action) {
        waiting.add(new Waiting(plane.barrier(), action));
    }

    void applied(long token) {
        while (!waiting.isEmpty() && waiting.getFirst().token() <= token) {
            waiting.removeFirst().action().run();
        }
    }
}
