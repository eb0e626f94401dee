package io.leanleaf.pe.cache;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.Uplink;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.speaker.time.Timers;
import java.time.Duration;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Chooses where a VPN's unknown destinations go, and with that whether the PE stays lean or holds the whole table. */
public final class Uplinks {
    /** Flooding loses nothing meanwhile, and a relay that is a moment late should not cost a copy of the whole table. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final VpnContext context;
    private final MacCache cache;
    private final RelayMonitor monitor;
    private final Timers.Timer patience;
    private Uplink uplink = new Uplink.Flood(Set.of());
    private boolean recovering;
    private boolean outdated = true;
    private boolean ordinary;

    /** {@code probeHost} gives a local host that the relays know, if there is one. */
    public Uplinks(VpnContext context, MacCache cache, Supplier<@Nullable MacAddress> probeHost, boolean recovering) {
        this.context = context;
        this.cache = cache;
        this.recovering = recovering;
        this.monitor = new RelayMonitor(context, probeHost, this::review);
        this.patience = context.timer(() -> {
            ordinary = context.agent().isSynced();
            review();
        });
    }

    /** Something that the choice depends on has changed. It is made once, when the turn ends. */
    public void review() {
        outdated = true;
    }

    public void recovered() {
        recovering = false;
        review();
    }

    public void echo(IpAddress relay) {
        monitor.echo(relay);
    }

    public void settle() {
        if (!outdated) {
            return;
        }
        outdated = false;
        Set<IpAddress> offered = context.routes().defaults();
        boolean full = context.settings().macTable().mode() == Settings.Mode.FULL;
        boolean usesRelays = !full || context.vpn().admission() == VpnSettings.Admission.RELAY_FIRST;
        Set<IpAddress> working = monitor.watch(usesRelays ? offered : Set.of());
        uplink = choose(offered, full ? Set.of() : working);
        if (!(uplink instanceof Uplink.Flood)) {
            ordinary = false;
            patience.cancel();
        } else if (!ordinary && context.agent().isSynced()) {
            ordinary = context.agent().servingReflectors().isEmpty();
            patience.startIfIdle(PATIENCE);
        }
        // After a restart the kernel's own default serves until the routes are back.
        if (!recovering) {
            context.plane().setUplink(context.vni(), uplink);
            context.plane()
                    .setProbationRelay(
                            context.vni(), working.stream().findFirst().orElse(null));
        }
        cache.setComplete(full || ordinary);
    }

    private Uplink choose(Set<IpAddress> offered, Set<IpAddress> working) {
        IpAddress via = context.vpn().defaultVia();
        if (via != null) {
            return offered.contains(via) ? new Uplink.Relays(Set.of(via)) : new Uplink.Switch(via);
        }
        return working.isEmpty()
                ? new Uplink.Flood(Set.copyOf(context.routes().members()))
                : new Uplink.Relays(working);
    }

    /** The relays or the configured default in use. Empty while flooding. */
    public Set<IpAddress> inUse() {
        return switch (uplink) {
            case Uplink.Relays relays -> relays.relays();
            case Uplink.Switch via -> Set.of(via.address());
            case Uplink.Flood _ -> Set.of();
        };
    }

    public Set<IpAddress> failedRelays() {
        return monitor.failed();
    }
}
