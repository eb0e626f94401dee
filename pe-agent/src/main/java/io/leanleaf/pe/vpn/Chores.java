package io.leanleaf.pe.vpn;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Long jobs, done a slice a turn so that urgent events get in between. */
public final class Chores {
    private static final int STEPS_PER_TURN = 1024;

    private final Deque<BooleanSupplier> jobs = new ArrayDeque<>();

    /** Goes through the items for as long as {@code wanted} holds. */
    public <T> void add(Iterator<T> items, BooleanSupplier wanted, Consumer<T> step) {
        jobs.add(() -> {
            boolean more = items.hasNext() && wanted.getAsBoolean();
            if (more) {
                step.accept(items.next());
            }
            return more;
        });
    }

    /** Returns whether any is left. */
    public boolean work() {
        int steps = 0;
        while (steps < STEPS_PER_TURN && !jobs.isEmpty()) {
            BooleanSupplier job = jobs.removeFirst();
            boolean more = true;
            while (more && steps++ < STEPS_PER_TURN) {
                more = job.getAsBoolean();
            }
            if (more) {
                jobs.addLast(job);
            }
        }
        return !jobs.isEmpty();
    }
}
