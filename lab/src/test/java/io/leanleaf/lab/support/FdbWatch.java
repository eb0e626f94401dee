package io.leanleaf.lab.support;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import java.util.List;

/** Every change to a machine's forwarding tables from now on. */
public final class FdbWatch implements AutoCloseable {
    private final Machine machine;
    private final Program monitor;
    private int markers;

    public FdbWatch(Machine machine) {
        this.machine = machine;
        monitor = machine.namespace().start(List.of("bridge", "monitor", "fdb"));
        catchUp();
    }

    /** The changes so far that name a MAC. */
    public List<String> changesOf(MacAddress mac) {
        catchUp();
        return monitor.output()
                .lines()
                .filter(line -> line.contains(mac.toString()))
                .toList();
    }

    /** Makes a harmless change until the monitor prints it. */
    private void catchUp() {
        String marker = new MacAddress(0x02ff_ffff_0000L + ++markers).toString();
        Wait.until("the monitor on " + machine + " has caught up", () -> {
            machine.namespace()
                    .batch("bridge", List.of("fdb add " + marker + " dev eth0", "fdb del " + marker + " dev eth0"));
            return monitor.output().contains(marker);
        });
    }

    @Override
    public void close() {
        monitor.kill();
    }
}
