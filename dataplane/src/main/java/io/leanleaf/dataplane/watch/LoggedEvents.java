package io.leanleaf.dataplane.watch;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.nft.LoggedFrame;
import io.leanleaf.dataplane.rules.RelayProbe;
import io.leanleaf.dataplane.rules.Report;
import org.jspecify.annotations.Nullable;

/** The events that the rules' copies of frames stand for. */
final class LoggedEvents {
    private LoggedEvents() {}

    /** Returns null for a frame that is not ours to report. */
    static @Nullable KernelEvent of(LoggedFrame logged, Topology topology, IpAddress vtep) {
        Report report = Report.of(logged.prefix());
        if (report == Report.ECHO) {
            RelayProbe probe = RelayProbe.decode(logged.frame());
            Vni vni = topology.vpnOfTunnel(logged.in());
            return probe != null && vni != null && probe.sender().equals(vtep)
                    ? new KernelEvent.RelayEcho(vni, probe.relay())
                    : null;
        }
        Topology.Port port = topology.port(report == Report.REPLY ? logged.out() : logged.in());
        if (report == null || port == null) {
            return null;
        }
        return switch (report) {
            case SOURCE -> new KernelEvent.UnknownSource(port.vni(), port.name(), logged.source());
            case NEIGHBOR -> new KernelEvent.NeighborFrame(port.vni(), port.name(), logged.frame());
            case MISS -> new KernelEvent.Miss(port.vni(), port.name(), logged.destination());
            case REPLY -> new KernelEvent.Miss(port.vni(), port.name(), logged.source());
            case ECHO -> null;
        };
    }
}
