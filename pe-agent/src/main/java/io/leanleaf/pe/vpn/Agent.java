package io.leanleaf.pe.vpn;

import static java.util.Objects.requireNonNull;

import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.Barriers;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.session.Agreement;
import io.leanleaf.speaker.time.Throttle;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** What is one for the whole PE. */
public record Agent(
        Supplier<Settings> current,
        Speaker speaker,
        EdgePlane plane,
        Barriers barriers,
        Chores chores,
        Telemetry telemetry,
        Throttle throttle,
        Set<String> linksUp) {

    /** Whether routes can be trusted: a reflector is up, or is restarting while we keep its routes. */
    public boolean isConnected() {
        return speaker.peers().stream().anyMatch(peer -> peer.isEstablished() || peer.isRestarting());
    }

    /** Whether every reflector that is up has sent all its routes, and at least one is up. */
    public boolean isSynced() {
        return speaker.peers().stream().anyMatch(Peer::isSynced)
                && speaker.peers().stream().allMatch(peer -> peer.isSynced() || !peer.isEstablished());
    }

    /** The sessions with reflectors that serve pulls and judge claims. */
    public List<Outbox> servingReflectors() {
        List<Outbox> outboxes = new ArrayList<>();
        for (Peer peer : speaker.peers()) {
            Agreement agreement = peer.agreement();
            if (agreement != null && agreement.sendsPulls()) {
                outboxes.add(requireNonNull(peer.outbox()));
            }
        }
        return outboxes;
    }
}
