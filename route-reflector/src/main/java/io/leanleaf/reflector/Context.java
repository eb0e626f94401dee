package io.leanleaf.reflector;

import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.Barriers;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.evpn.VpnWatches;
import io.leanleaf.speaker.output.Outbox;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Throttle;
import io.leanleaf.speaker.time.Timers;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the parts of a reflector work with. */
record Context(
        Supplier<Settings> current,
        Speaker speaker,
        VpnWatches watches,
        RelayPlane plane,
        Barriers barriers,
        Telemetry telemetry,
        Throttle throttle) {

    Settings settings() {
        return current.get();
    }

    boolean relays() {
        return settings().relay().enabled();
    }

    RouteTable table() {
        return speaker.table();
    }

    Timers timers() {
        return speaker.timers();
    }

    /** Null if the source has no session. */
    @Nullable
    Outbox outboxOf(Source source) {
        Peer peer = speaker.peer(source.address());
        return peer != null && peer.source() == source ? peer.outbox() : null;
    }
}
