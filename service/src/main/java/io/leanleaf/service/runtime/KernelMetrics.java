package io.leanleaf.service.runtime;

import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Telemetry;

/** Exports the data plane's counters. */
final class KernelMetrics {
    private KernelMetrics() {}

    static void export(Kernel<?> kernel, Role role, Telemetry telemetry) {
        telemetry.observe(Metric.ADDRESS_REQUESTS, () -> kernel.count(KernelCounter.REQUESTS_ANSWERED), "answered");
        telemetry.observe(Metric.ADDRESS_REQUESTS, () -> kernel.count(KernelCounter.REQUESTS_FLOODED), "flooded");
        telemetry.observe(Metric.NETLINK_ERRORS, () -> kernel.count(KernelCounter.NETLINK_ERRORS));
        telemetry.observe(Metric.NETLINK_OVERRUNS, () -> kernel.count(KernelCounter.NETLINK_OVERRUNS));
        telemetry.observe(Metric.KERNEL_REPAIRS, () -> kernel.count(KernelCounter.REPAIRS));
        telemetry.observe(Metric.KERNEL_BACKLOG, () -> kernel.count(KernelCounter.BACKLOG));
        if (role == Role.REFLECTOR) {
            telemetry.observe(Metric.RELAYED_PACKETS, () -> kernel.count(KernelCounter.RELAYED_PACKETS));
            telemetry.observe(Metric.RELAYED_BYTES, () -> kernel.count(KernelCounter.RELAYED_BYTES));
            telemetry.observe(Metric.RELAY_REFUSED, () -> kernel.count(KernelCounter.RELAY_REFUSED));
        } else {
            telemetry.observe(Metric.IGNORED_FRAMES, () -> kernel.count(KernelCounter.NEIGHBOR_FRAMES_LIMITED), "rate");
        }
    }
}
