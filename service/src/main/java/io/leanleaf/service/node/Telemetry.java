package io.leanleaf.service.node;

import java.time.Duration;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/** Where a node reports. Called on the owner's thread. Label values are given in the order of {@link Metric#labels}. */
public interface Telemetry {
    void count(Metric metric, String... labels);

    /** Exports a value that the node keeps, as a gauge or a counter. {@code value} is read on the owner's thread. */
    void observe(Metric metric, DoubleSupplier value, String... labels);

    void time(Metric metric, Duration duration, String... labels);

    /** Starts the counters and timers of a VPN at zero, so that their first increase shows. */
    void addVpn(String vpn);

    /** Drops all meters of a VPN. */
    void removeVpn(String vpn);

    /** Tells those who watch. The event is built only if there are any. */
    void publish(Supplier<NodeEvent> event);
}
