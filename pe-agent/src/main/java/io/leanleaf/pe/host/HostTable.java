package io.leanleaf.pe.host;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.pe.vpn.Ports;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.node.Metric;
import io.leanleaf.speaker.evpn.Rank;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The local hosts, and their traces in BGP and in the kernel. It decides nothing about who may be here. */
public final class HostTable {
    /** A customer's routes outlast its link until the replacement has advertised its own, or for this long. */
    private static final Duration HANDOVER = Duration.ofSeconds(10);

    /** With no replacement, single withdrawals only keep out of the way of the one that names the customer. */
    private static final Duration LEISURE = Duration.ofMillis(200);

    private final VpnContext context;
    private final Ports ports;
    private final HostRoutes hostRoutes;
    private final Addresses addresses;
    private final Farewells farewells;
    private final Consumer<MacAddress> localityChanged;

    /** With those of closed rosters, until their routes are withdrawn. */
    private final Long2ObjectMap<Host> hosts = new Long2ObjectOpenHashMap<>();

    private final Map<Port, Roster> rosters = new LinkedHashMap<>();
    private int probeTurn;

    public HostTable(VpnContext context, Ports ports, Consumer<MacAddress> localityChanged) {
        this.context = context;
        this.ports = ports;
        this.localityChanged = localityChanged;
        this.hostRoutes = new HostRoutes(context);
        this.farewells = new Farewells(context);
        this.addresses = new Addresses(context, host -> {
            if (!host.inBridge) {
                remove(host);
            }
        });
    }

    public @Nullable Host get(MacAddress mac) {
        Host host = hosts.get(mac.bits());
        return host != null && host.isPresent() ? host : null;
    }

    /** Whether the port takes another host. If not, that is reported. */
    boolean hasRoom(Port port) {
        int limit = context.vpn().macsPerPort();
        if (sizeOf(port) >= limit) {
            context.limitHit(
                    "macs-per-port",
                    port.name(),
                    "port " + port.name() + " takes no new source: macs-per-port is " + limit);
        }
        return sizeOf(port) < limit;
    }

    Host add(Port port, MacAddress mac, long sequence, boolean sticky) {
        Host parting = hosts.get(mac.bits());
        if (parting != null) {
            sequence = Rank.isLater(parting.sequence, sequence) ? parting.sequence : sequence;
            farewells.remember(parting);
            remove(parting);
        }
        Host host = new Host(
                mac,
                rosters.computeIfAbsent(port, Roster::new),
                context.timers().now());
        host.sequence = sequence;
        host.sticky = sticky;
        hosts.put(mac.bits(), host);
        enrol(host);
        localityChanged.accept(mac);
        for (Binding binding : farewells.take(mac)) {
            addresses.inherit(host, binding.ip(), binding.router());
        }
        return host;
    }

    void move(Host host, Port port) {
        strike(host);
        host.roster = rosters.computeIfAbsent(port, Roster::new);
        host.inBridge = true;
        enrol(host);
    }

    private void enrol(Host host) {
        host.roster.hosts.add(host);
        context.plane().putHost(host.port().name(), host.mac);
        hostRoutes.advertise(host);
        updateFull(host.port());
    }

    private void strike(Host host) {
        if (host.isPresent()) {
            host.roster.hosts.remove(host);
            updateFull(host.port());
        }
        context.plane().removeHost(host.port().name(), host.mac);
    }

    private void updateFull(Port port) {
        ports.setFull(port.name(), sizeOf(port) >= context.vpn().macsPerPort());
    }

    /** Withdraws the host. Its entry in the bridge is the caller's matter. */
    void remove(Host host) {
        if (hosts.remove(host.mac.bits(), host)) {
            strike(host);
            addresses.removeAll(host);
            hostRoutes.withdraw(host, null);
            context.count(Metric.WITHDRAWALS, "mac");
            localityChanged.accept(host.mac);
        }
    }

    /** Removes a host that may be about to show up elsewhere. */
    void depart(Host host) {
        if (hosts.get(host.mac.bits()) == host && host.roster.esi.isReserved()) {
            farewells.remember(host);
        }
        remove(host);
    }

    /** Takes all hosts off a port at once. Their traces are cleared in the background. */
    void close(Port port) {
        Roster roster = rosters.remove(port);
        if (roster == null) {
            return;
        }
        roster.open = false;
        ports.setFull(port.name(), false);
        boolean flushed = !ports.hasCarrier(port.name());
        if (!flushed || roster.esi.isReserved()) {
            forEach(roster, host -> vacate(host, flushed));
        }
        if (!roster.esi.isReserved()) {
            boolean replaced = !context.routes().segment(roster.esi).vteps().isEmpty();
            context.after(replaced ? HANDOVER : LEISURE, () -> forEach(roster, this::remove));
        }
    }

    private void vacate(Host host, boolean flushed) {
        if (!flushed && !host.sticky) {
            context.plane().forget(host.port().name(), host.mac);
        }
        if (host.roster.esi.isReserved()) {
            depart(host);
        }
    }

    private void forEach(Roster closed, Consumer<Host> action) {
        context.chore(closed.hosts.iterator(), () -> true, host -> {
            if (hosts.get(host.mac.bits()) == host) {
                action.accept(host);
            }
        });
    }

    /** A route changed for a MAC that is not here. */
    void absentMacChanged(MacAddress mac) {
        Host parting = hosts.get(mac.bits());
        if (parting != null && context.routes().winner(mac) != null) {
            remove(parting);
        }
        farewells.macChanged(mac);
    }

    public void configure() {
        rosters.keySet().forEach(this::updateFull);
    }

    public void removeAll() {
        List.copyOf(hosts.values()).forEach(this::remove);
    }

    /** A host for the relay probe: the oldest of each port in turn, so that no single one can fail a relay. */
    public @Nullable MacAddress probeHost() {
        List<Roster> inhabited = rosters.values().stream()
                .filter(roster -> !roster.hosts.isEmpty())
                .toList();
        return inhabited.isEmpty()
                ? null
                : inhabited
                        .get(Math.floorMod(probeTurn++, inhabited.size()))
                        .hosts
                        .getFirst()
                        .mac;
    }

    public int sizeOf(Port port) {
        Roster roster = rosters.get(port);
        return roster == null ? 0 : roster.hosts.size();
    }

    public int size() {
        return rosters.values().stream().mapToInt(roster -> roster.hosts.size()).sum();
    }

    public Stream<Host> all() {
        return rosters.values().stream().flatMap(roster -> roster.hosts.stream());
    }

    public Addresses addresses() {
        return addresses;
    }
}
