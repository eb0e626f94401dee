package io.leanleaf.pe.vpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.evpn.VpnRoutes;
import io.leanleaf.speaker.output.Pull;
import io.leanleaf.speaker.time.Timers;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.time.Duration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One VPN's settings and identity, and its view of the rest of the PE. */
public final class VpnContext {
    private static final Logger LOG = LoggerFactory.getLogger(VpnContext.class);

    private final Agent agent;
    private final Advertisements advertisements;
    private final VpnRoutes routes;
    private final Long2IntOpenHashMap macPulls = new Long2IntOpenHashMap();
    private final Set<Object> wholeTablePullers = new HashSet<>();
    private VpnSettings vpn;
    private boolean closed;

    public VpnContext(Agent agent, VpnSettings vpn, RouteDistinguisher rd) {
        this.agent = agent;
        this.vpn = vpn;
        this.advertisements = new Advertisements(
                rd, vpn.routeTarget(), vpn.vni(), agent.current().get().vtep());
        this.routes = new VpnRoutes(agent.speaker().table(), vpn.routeTarget(), vpn.vni(), advertisements.vtep());
    }

    /** Subscribes to a MAC's routes, until each call has had its {@link #unpull}. */
    public void pull(MacAddress mac) {
        if (macPulls.addTo(mac.bits(), 1) == 0) {
            setPull(Pull.of(vpn.routeTarget(), mac), true);
        }
    }

    public void unpull(MacAddress mac) {
        if (macPulls.addTo(mac.bits(), -1) <= 1) {
            macPulls.remove(mac.bits());
            setPull(Pull.of(vpn.routeTarget(), mac), false);
        }
    }

    /** Subscribes to all MAC routes while anyone wants them. */
    public void pullWholeTable(Object who, boolean wanted) {
        var _ = wanted ? wholeTablePullers.add(who) : wholeTablePullers.remove(who);
        setPull(Pull.all(vpn.routeTarget(), MacIpRoute.TYPE), !wholeTablePullers.isEmpty());
    }

    /** The routes that every PE needs: defaults, segments and the other PEs. */
    public void pullBasics(boolean wanted) {
        setPull(Pull.of(vpn.routeTarget(), MacAddress.ZERO), wanted);
        setPull(Pull.all(vpn.routeTarget(), AutoDiscoveryRoute.TYPE), wanted);
        setPull(Pull.all(vpn.routeTarget(), MulticastRoute.TYPE), wanted);
    }

    private void setPull(Pull pull, boolean wanted) {
        agent.speaker().output().setPull(pull, wanted);
    }

    /** Ends all pulls. Timers, barriers and chores made here do nothing from now on. */
    public void close() {
        closed = true;
        pullBasics(false);
        setPull(Pull.all(vpn.routeTarget(), MacIpRoute.TYPE), false);
        macPulls.keySet().forEach((long mac) -> setPull(Pull.of(vpn.routeTarget(), new MacAddress(mac)), false));
    }

    public Timers.Timer timer(Runnable action) {
        return timers().timer(whileOpen(action));
    }

    public void after(Duration delay, Runnable action) {
        timers().after(delay, whileOpen(action));
    }

    public void afterApplied(Runnable action) {
        agent.barriers().afterApplied(whileOpen(action));
    }

    public <T> void chore(Iterator<T> items, BooleanSupplier wanted, Consumer<T> step) {
        agent.chores().add(items, () -> !closed && wanted.getAsBoolean(), step);
    }

    private Runnable whileOpen(Runnable action) {
        return () -> {
            if (!closed) {
                action.run();
            }
        };
    }

    public void advertise(EvpnRoute route, PathAttributes attributes, boolean present) {
        if (present) {
            agent.speaker().originate(route, attributes);
        } else {
            agent.speaker().retract(route);
        }
    }

    /** Counts a metric whose first label is the VPN. */
    public void count(Metric metric) {
        agent.telemetry().count(metric, vpn.name());
    }

    public void count(Metric metric, String label) {
        agent.telemetry().count(metric, vpn.name(), label);
    }

    public void publish(
            NodeEvent.Kind kind, @Nullable MacAddress mac, @Nullable IpAddress ip, Supplier<String> detail) {
        agent.telemetry().publish(() -> new NodeEvent(kind, vpn.name(), null, mac, ip, detail.get()));
    }

    /** An event that also gets a log line, unless the same subject had one in the last minute. */
    public void alarm(
            NodeEvent.Kind kind, Object subject, @Nullable MacAddress mac, @Nullable IpAddress ip, String text) {
        publish(kind, mac, ip, () -> text);
        if (agent.throttle().allows(vpn.vni(), kind, subject)) {
            LOG.warn("VPN {}: {}", vpn.name(), text);
        }
    }

    /** An event that is logged as routine. */
    public void announce(NodeEvent.Kind kind, String text) {
        publish(kind, null, null, () -> text);
        LOG.info("VPN {}: {}", vpn.name(), text);
    }

    public void limitHit(String limit, Object subject, String text) {
        agent.telemetry().count(Metric.LIMITS_HIT, limit);
        alarm(NodeEvent.Kind.LIMIT, List.of(limit, subject), null, null, text);
    }

    public void configure(VpnSettings changed) {
        vpn = changed;
    }

    public VpnSettings vpn() {
        return vpn;
    }

    public Settings settings() {
        return agent.current().get();
    }

    public Agent agent() {
        return agent;
    }

    public Advertisements advertisements() {
        return advertisements;
    }

    public VpnRoutes routes() {
        return routes;
    }

    public Vni vni() {
        return vpn.vni();
    }

    public EdgePlane plane() {
        return agent.plane();
    }

    public Timers timers() {
        return agent.speaker().timers();
    }
}
