package io.leanleaf.lab.bench.probe;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** A machine's tunnel entries, asked for one by one: a dump of a large table takes seconds, and holds the kernel's lock. */
public final class Fdb {
    private static final Duration POLL = Duration.ofMillis(25);

    private Fdb() {}

    /** Returns as soon as the kernel has had each of these MACs. */
    public static void awaitEach(Machine machine, int vni, List<MacAddress> macs, Duration timeout) {
        long start = System.nanoTime();
        int found = 0;
        while (true) {
            found += leadingPresent(machine, vni, macs.subList(found, macs.size()));
            if (found == macs.size()) {
                return;
            }
            if (System.nanoTime() - start > timeout.toNanos()) {
                throw new IllegalStateException(
                        "%s has no entry for %s after %d s".formatted(machine, macs.get(found), timeout.toSeconds()));
            }
            Wait.pause(POLL);
        }
    }

    /** Waits, by dumps, until the kernel has at least so many remote MACs. */
    public static void awaitCount(Machine machine, int vni, int count, Duration timeout) {
        Wait.until(
                machine + " has " + count + " remote MACs",
                timeout,
                () -> machine.remoteMacs(vni).size() >= count);
    }

    /** {@code bridge} stops at the first MAC that is absent. */
    private static int leadingPresent(Machine machine, int vni, List<MacAddress> macs) {
        Path batch = machine.namespace()
                .workspace()
                .write(
                        "fdb.batch",
                        macs.stream()
                                .map(mac -> "fdb get " + mac + " dev vx" + vni + " self\n")
                                .collect(Collectors.joining()));
        Program bridge = machine.namespace().start(List.of("bridge", "-batch", batch.toString()));
        bridge.exitCode();
        return (int)
                bridge.output().lines().filter(line -> line.contains(" dev vx")).count();
    }
}
