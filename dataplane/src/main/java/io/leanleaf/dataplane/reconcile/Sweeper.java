package io.leanleaf.dataplane.reconcile;

import io.leanleaf.dataplane.KernelException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Looks for stale entries on a thread of its own, because listing a large table takes up to a minute. */
final class Sweeper {
    /** A listing can skip entries while others are deleted, so one that found something is repeated. */
    private static final int PASSES = 3;

    private static final Duration PAUSE = Duration.ofSeconds(1);

    private Sweeper() {}

    /** @param failed called if the sweep could not be finished */
    static Thread start(List<BulkTable> tables, Runnable wakeWriter, Consumer<KernelException> failed) {
        return Thread.ofPlatform().name("kernel-sweeper").daemon().start(() -> {
            try (Connection own = new Connection()) {
                List<BulkTable> left = new ArrayList<>(tables);
                for (int pass = 0; pass < PASSES && !left.isEmpty(); pass++) {
                    Thread.sleep(PAUSE.multipliedBy(pass));
                    left.removeIf(table -> !table.sweep(own));
                    wakeWriter.run();
                }
            } catch (KernelException e) {
                failed.accept(e);
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
        });
    }
}
