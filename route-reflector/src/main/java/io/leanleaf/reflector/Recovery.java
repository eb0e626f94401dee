package io.leanleaf.reflector;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.speaker.Peer;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The time after a start in which End-of-RIB is held back, because it would make peers drop routes that are still on
 * their way here (RFC 4724 §4.1). The relay that an earlier process left says which PEs to wait for; a cold start waits
 * for nobody. Routes are reflected throughout.
 */
final class Recovery {
    private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

    /** A plain reflector cannot tell a restart from a cold start, so it gives its clients one moment to dial again. */
    private static final Duration BLIND_WAIT = Duration.ofSeconds(3);

    private final Context context;
    private final Set<IpAddress> awaited = new HashSet<>();
    private final Timers.Timer deadline;
    private boolean peersChanged;
    private boolean over;

    Recovery(Context context, Inherited inherited) {
        this.context = context;
        inherited.members().values().forEach(awaited::addAll);
        this.deadline = context.timers().timer(this::giveUp);
        if (!context.relays()) {
            deadline.start(BLIND_WAIT);
        } else if (!awaited.isEmpty()) {
            // Well before the peers' own restart timers run out.
            deadline.start(context.settings().bgp().restartTime().dividedBy(4));
        }
    }

    boolean isWaiting() {
        return deadline.isRunning();
    }

    boolean isWarm() {
        return !awaited.isEmpty();
    }

    boolean isOver() {
        return over;
    }

    void peerSynced() {
        peersChanged = true;
    }

    private void giveUp() {
        if (!awaited.isEmpty()) {
            LOG.warn(
                    "{} PEs, {} among them, did not return after the restart; their entries go",
                    awaited.size(),
                    Collections.min(awaited));
            awaited.clear();
        }
    }

    /** True once: when the wait has ended and all that came in has been acted on. */
    boolean ends(Presences presences) {
        if (peersChanged && isWarm()) {
            peersChanged = false;
            for (RouteTarget target : presences.targets()) {
                presences.in(target).forEach((source, ofSource) -> {
                    Peer peer = context.speaker().peer(source.address());
                    if (peer != null && peer.isSynced()) {
                        ofSource.forEach(presence -> awaited.remove(presence.vtep()));
                    }
                });
            }
            if (awaited.isEmpty()) {
                deadline.cancel();
            }
        }
        boolean ends = !over && !isWaiting() && !context.watches().isBehind();
        over |= ends;
        return ends;
    }
}
