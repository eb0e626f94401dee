package io.leanleaf.pe.host;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.pe.frame.NeighborMessage;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Mark;
import io.leanleaf.speaker.evpn.Rank;
import io.leanleaf.speaker.evpn.VpnRoutes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which MAC has each IP: learns local claims, weighs them against each other and against routes, and tells the kernel. */
public final class Addresses {
    /** Local hosts that may claim one IP at a time. Beyond it the oldest claim goes. */
    private static final int MAX_CLAIMS_PER_IP = 4;

    /** With no rival by then, a tentative claim becomes an ordinary one. */
    private static final Duration TRIAL = Duration.ofSeconds(2);

    private final VpnContext context;
    private final HostRoutes hostRoutes;
    private final Prober prober;
    private final Freezer<IpAddress> freezer;
    private final Consumer<Host> lastAddressGone;
    private final Map<IpAddress, List<Address>> claims = new LinkedHashMap<>();

    Addresses(VpnContext context, Consumer<Host> lastAddressGone) {
        this.context = context;
        this.hostRoutes = new HostRoutes(context);
        this.lastAddressGone = lastAddressGone;
        this.prober = new Prober(context, this::silent);
        this.freezer = new Freezer<>(context, "ip", frozen -> {
            prober.lookFor(frozen.port(), frozen.mac(), List.of(frozen.key()), () -> true);
            ipChanged(frozen.key());
        });
    }

    /** The host itself has said that it has the IP. */
    void heard(Host host, IpAddress ip, NeighborMessage.Valid message) {
        Address address = find(host, ip);
        if (address == null) {
            if (message.overrides()) {
                claim(host, ip, message.router());
            }
            return;
        }
        if (address.router != message.router()) {
            address.router = message.router();
            hostRoutes.advertise(address);
        }
        if (address.state == Address.State.DISPLACED
                && !message.answersProbe()
                && message.overrides()
                && !probesFirst()) {
            claim(host, ip, message.router());
            return;
        }
        boolean wasAsked = address.unanswered > 0;
        prober.heard(address);
        boolean defends = !address.tentative && (address.state == Address.State.DISPLACED || probesFirst());
        if (wasAsked && defends && address.rival != null && !address.conflict) {
            address.conflict = true;
            context.count(Metric.CONFLICTS, "ip");
            String text = "IP conflict: %s on port %s still answers for %s, which %s also claims"
                    .formatted(host.mac, host.port().name(), ip, address.rival);
            context.alarm(NodeEvent.Kind.CONFLICT, ip, host.mac, ip, text);
        }
        ipChanged(ip);
    }

    /** The IP came with the host from elsewhere, or from an earlier process. It outbids nobody. */
    void inherit(Host host, IpAddress ip, boolean router) {
        Address address = ownerOf(ip) != null || find(host, ip) != null ? null : add(host, ip, router);
        if (address != null) {
            setState(address, Address.State.OWNER);
            ipChanged(ip);
        }
    }

    private void claim(Host host, IpAddress ip, boolean router) {
        Address owner = ownerOf(ip);
        HostRoute remote = rivalOf(ip, host);
        Object from = owner != null ? owner.host.mac : remote == null ? null : remote.mac();
        if (freezer.isFrozen(ip) || (from != null && !freezer.allowsArrival(ip, host.mac, host.port(), from))) {
            return;
        }
        Address known = find(host, ip);
        Address address = known != null ? known : add(host, ip, router);
        if (address == null) {
            return;
        }
        address.conflict = false;
        address.tentative = probesFirst();
        address.freshUntil = hostRoutes.freshUntil();
        prober.heard(address);
        if (!probesFirst()) {
            if (owner != null) {
                setState(owner, Address.State.DISPLACED);
                hostRoutes.outbid(host, owner.host.sequence);
            }
            if (remote != null) {
                hostRoutes.outbid(host, remote.sequence());
            }
        } else {
            address.onTrialUntil = context.timers().now() + TRIAL.toNanos();
            address.cameSecond = from != null;
            if (owner != null && !owner.cameSecond) {
                confirm(owner);
            }
            context.after(TRIAL, () -> ipChanged(ip));
        }
        if (owner == null || !probesFirst()) {
            setState(address, Address.State.OWNER);
        }
        ipChanged(ip);
    }

    /** Settles the IP after any change to its claims or routes. */
    public void ipChanged(IpAddress ip) {
        if (claims.containsKey(ip) && !freezer.isFrozen(ip)) {
            Address owner = ownerOf(ip);
            if (owner != null) {
                defend(owner);
            }
            if (ownerOf(ip) == null) {
                reinstate(ip);
            }
            present(ip).forEach(this::noteRival);
        }
        answerFor(ip);
    }

    private void defend(Address owner) {
        HostRoute rival = rivalOf(owner.ip, owner.host);
        if (rival == null) {
            if (owner.tentative && !isOnTrial(owner)) {
                confirm(owner);
            }
            return;
        }
        Rank theirs = rival.ipRank();
        if (owner.tentative && theirs.standing() == Rank.Standing.TENTATIVE && isOnTrial(owner)) {
            // Of two claims on trial the earlier is the old binding, and the later waits for its probe.
            if (!owner.cameSecond && !Mark.INCUMBENT.isOn(rival.attributes())) {
                confirm(owner);
            }
            return;
        }
        if (owner.tentative != (theirs.standing() == Rank.Standing.TENTATIVE)) {
            // The tentative one stays advertised, and waits for the other's PE to probe and withdraw.
            return;
        }
        if (theirs.standing() != Rank.Standing.FIXED
                && !owner.tentative
                && hostRoutes.precedes(rival, owner.host, owner.freshUntil)) {
            if (freezer.allowsArrival(owner.ip, owner.host.mac, owner.host.port(), rival.mac())) {
                hostRoutes.outbid(owner.host, rival.sequence());
            } else {
                remove(owner);
            }
        } else if (theirs.beats(hostRoutes.rank(owner))) {
            freezer.departed(owner.ip);
            setState(owner, Address.State.DISPLACED);
        }
    }

    private boolean isOnTrial(Address address) {
        return !context.timers().elapsed(address.onTrialUntil, Duration.ZERO);
    }

    private void confirm(Address address) {
        address.tentative = false;
        hostRoutes.advertise(address);
    }

    /** Gives an IP that nobody has any more to a displaced host that is known to be alive. */
    private void reinstate(IpAddress ip) {
        for (Address address : present(ip)) {
            boolean alive = address.conflict || address.tentative || address.rival == null;
            if (address.state == Address.State.DISPLACED
                    && alive
                    && address.unanswered == 0
                    && rivalOf(ip, address.host) == null) {
                address.tentative = false;
                address.freshUntil = context.timers().now();
                setState(address, Address.State.OWNER);
                return;
            }
        }
    }

    private void noteRival(Address address) {
        HostRoute remote = rivalOf(address.ip, address.host);
        MacAddress rival = present(address.ip).stream()
                .filter(other -> other != address && other.state != Address.State.REFUSED)
                .map(other -> other.host.mac)
                .findFirst()
                .orElse(remote == null ? null : remote.mac());
        // A displaced address is not advertised, so its rival's routes no longer come unasked.
        follow(address, address.state == Address.State.DISPLACED && remote != null ? remote.mac() : null);
        if (!Objects.equals(rival, address.rival)) {
            address.rival = rival;
            address.conflict &= rival != null;
            if (rival != null || address.state == Address.State.DISPLACED) {
                prober.doubt(address);
            }
        }
    }

    private void follow(Address address, @Nullable MacAddress mac) {
        if (mac != null) {
            context.pull(mac);
        }
        if (address.followed != null) {
            context.unpull(address.followed);
        }
        address.followed = mac;
    }

    private void answerFor(IpAddress ip) {
        Address owner = ownerOf(ip);
        HostRoute remote = owner == null ? context.routes().owner(ip) : rivalOf(ip, owner.host);
        if (owner != null && (remote == null || !remote.ipRank().beats(hostRoutes.rank(owner)))) {
            context.plane().putBinding(context.vni(), new Binding(ip, owner.host.mac, owner.router));
        } else if (remote != null) {
            context.plane().putBinding(context.vni(), new Binding(ip, remote.mac(), remote.router()));
        } else {
            context.plane().removeBinding(context.vni(), ip);
        }
    }

    /** The reflector refuses this binding for the reason given, or with null no longer does. */
    void judged(Host host, IpAddress ip, @Nullable String refusal) {
        Address address = find(host, ip);
        if (address == null || (refusal == null && address.refusal == null)) {
            return;
        }
        address.refusal = refusal;
        if (refusal != null) {
            setState(address, Address.State.REFUSED);
            context.alarm(
                    NodeEvent.Kind.REFUSED,
                    host.port().name(),
                    host.mac,
                    ip,
                    ip + " of " + host.mac + " is refused: " + refusal);
        } else {
            setState(address, ownerOf(ip) == null ? Address.State.OWNER : Address.State.DISPLACED);
        }
        ipChanged(ip);
    }

    private @Nullable Address add(Host host, IpAddress ip, boolean router) {
        int limit = context.settings().limits().addressesPerMac();
        if (host.addresses.size() >= limit) {
            context.limitHit(
                    "addresses-per-mac",
                    host.mac,
                    host.mac + " gets no further address: leanleaf.limits.addresses-per-mac is " + limit);
            return null;
        }
        List<Address> others = claims.getOrDefault(ip, List.of());
        if (others.size() >= MAX_CLAIMS_PER_IP) {
            silent(others.stream().filter(other -> !other.isOwner()).findFirst().orElse(others.getFirst()));
        }
        Address address = new Address(ip, host, context.timers().now());
        address.router = router;
        claims.computeIfAbsent(ip, _ -> new ArrayList<>(1)).add(address);
        host.addresses =
                Stream.concat(host.addresses.stream(), Stream.of(address)).toList();
        prober.heard(address);
        return address;
    }

    private void silent(Address address) {
        remove(address);
        ipChanged(address.ip);
        if (address.host.addresses.isEmpty()) {
            lastAddressGone.accept(address.host);
        }
    }

    void removeAll(Host host) {
        List<Address> addresses = host.addresses;
        host.addresses = List.of();
        addresses.forEach(this::remove);
        addresses.forEach(address -> ipChanged(address.ip));
    }

    private void remove(Address address) {
        prober.stop(address);
        follow(address, null);
        hostRoutes.withdraw(address.host, address.ip);
        address.host.addresses = address.host.addresses.stream()
                .filter(other -> other != address)
                .toList();
        claims.computeIfPresent(address.ip, (_, all) -> all.remove(address) && all.isEmpty() ? null : all);
    }

    private void setState(Address address, Address.State state) {
        address.state = state;
        hostRoutes.advertise(address);
        if (state == Address.State.DISPLACED) {
            prober.doubt(address);
        }
    }

    /** The best route that gives the IP to another MAC. One for the same MAC is a matter of where that MAC is. */
    private @Nullable HostRoute rivalOf(IpAddress ip, Host host) {
        List<HostRoute> routes = context.routes().routesOf(ip);
        routes.removeIf(route -> route.mac().equals(host.mac));
        return VpnRoutes.best(routes, HostRoute::ipRank);
    }

    private List<Address> present(IpAddress ip) {
        return claims.getOrDefault(ip, List.of()).stream()
                .filter(address -> address.host.isPresent())
                .toList();
    }

    public @Nullable Address ownerOf(IpAddress ip) {
        for (Address address : claims.getOrDefault(ip, List.of())) {
            if (address.isOwner() && address.host.isPresent()) {
                return address;
            }
        }
        return null;
    }

    private @Nullable Address find(Host host, IpAddress ip) {
        return claims.getOrDefault(ip, List.of()).stream()
                .filter(address -> address.host == host)
                .findFirst()
                .orElse(null);
    }

    private boolean probesFirst() {
        return context.vpn().ipConflict() == VpnSettings.IpConflict.PROBE_FIRST;
    }

    Prober prober() {
        return prober;
    }

    public Freezer<IpAddress> freezer() {
        return freezer;
    }

    public Stream<Address> all() {
        return claims.values().stream().flatMap(List::stream).filter(address -> address.host.isPresent());
    }
}
