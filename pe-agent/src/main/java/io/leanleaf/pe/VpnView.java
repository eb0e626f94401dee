package io.leanleaf.pe;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.customer.Customer;
import io.leanleaf.pe.host.Address;
import io.leanleaf.pe.host.Freezer;
import io.leanleaf.pe.host.Host;
import io.leanleaf.pe.host.Sources;
import io.leanleaf.pe.vpn.Port;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Query;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.EvpnNode;
import io.leanleaf.service.runtime.Listings;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the API and the metrics show of one VPN on a PE. */
record VpnView(Vpn vpn) {
    void export(Telemetry telemetry) {
        String name = name();
        telemetry.addVpn(name);
        telemetry.observe(Metric.LOCAL_MACS, vpn.hosts::size, name);
        telemetry.observe(Metric.REMOTE_MACS, vpn.cache::size, name);
        telemetry.observe(Metric.MAC_LIMIT, () -> vpn.cache.isComplete() ? Double.POSITIVE_INFINITY : limit(), name);
        telemetry.observe(Metric.RELAYS, () -> vpn.uplinks.inUse().size(), name);
        telemetry.observe(
                Metric.FROZEN,
                () -> macFreezer().frozen().size() + ipFreezer().frozen().size(),
                name);
        telemetry.observe(Metric.DRAINS, () -> vpn.customers.drains().size(), name);
        telemetry.observe(
                Metric.REFUSED,
                () -> strangers().filter(source -> source.refusal() != null).count(),
                name);
        telemetry.observe(
                Metric.PENDING_SOURCES,
                () -> strangers().filter(source -> source.refusal() == null).count(),
                name);
        for (Customer.State state : Customer.State.values()) {
            telemetry.observe(
                    Metric.CUSTOMERS,
                    () -> vpn.customers.all().stream()
                            .filter(customer -> customer.state() == state)
                            .count(),
                    name,
                    EvpnNode.label(state));
        }
    }

    Rows.Vpn row() {
        VpnSettings settings = vpn.context.vpn();
        Set<IpAddress> defaults = vpn.uplinks.inUse();
        String forwarding = settings.defaultVia() != null ? "default-via" : "default-route";
        return new Rows.Vpn(
                name(),
                settings.vni().value(),
                settings.routeTarget().toString(),
                defaults.isEmpty() ? "flood" : forwarding,
                defaults.stream().sorted().map(IpAddress::toString).toList(),
                vpn.context.routes().members().size() + 1,
                vpn.hosts.size(),
                vpn.cache.size(),
                vpn.cache.isComplete() ? null : Integer.valueOf(limit()),
                !vpn.customers.drains().isEmpty(),
                findings().stream().findFirst().map(Rows.Finding::problem).orElse(null));
    }

    List<Rows.Finding> findings() {
        List<Rows.Finding> findings = new ArrayList<>();
        String prefix = "VPN " + name() + ": ";
        if (vpn.problem() != null) {
            findings.add(new Rows.Finding(prefix + vpn.problem(), "Mend or remove the device; it is then made again."));
        }
        for (IpAddress relay : vpn.uplinks.failedRelays()) {
            findings.add(
                    new Rows.Finding(
                            prefix + "relay " + relay + " does not forward VXLAN",
                            "Check that the VXLAN port is open in both directions, and run leanleaf doctor on that reflector."));
        }
        if (vpn.context.vpn().admission() != VpnSettings.Admission.OPEN
                && vpn.context.agent().servingReflectors().isEmpty()) {
            findings.add(new Rows.Finding(
                    prefix + "new sources are held back: "
                            + vpn.learning.sources().whyClosed(),
                    "Connect this PE to a Leanleaf reflector, or set the VPN's admission to open."));
        }
        return findings;
    }

    Stream<Supplier<Rows.Mac>> macs(Query query) {
        Listings listings = vpn.listings();
        Stream<Supplier<Rows.Mac>> strangers = strangers()
                .filter(source -> matchesLocal(query, source.mac(), null))
                .map(source -> () -> mac(
                        source.mac(),
                        source.refusal() == null ? "pending" : "refused",
                        source.port(),
                        null,
                        source.refusal()));
        Stream<Supplier<Rows.Mac>> frozen = macFreezer().frozen().stream()
                .filter(entry -> matchesLocal(query, entry.mac(), null))
                .map(entry -> () -> mac(entry.mac(), "frozen", entry.port(), null, "it moved too often"));
        Stream<Supplier<Rows.Mac>> local =
                localHosts(query).map(host -> () -> mac(host.mac(), "local", host.port(), host, null));
        Stream<Supplier<Rows.Mac>> remote = remoteHosts(query)
                .map(winner ->
                        () -> listings.mac(winner, vpn.cache.isInstalled(winner.mac()) ? "installed" : "known", null));
        return Stream.concat(Stream.concat(strangers, frozen), Stream.concat(local, remote));
    }

    private Rows.Mac mac(MacAddress mac, String state, Port port, @Nullable Host host, @Nullable String reason) {
        return new Rows.Mac(
                name(),
                mac.toString(),
                state,
                vtep().toString(),
                port.name(),
                Segment.customerOf(port.esi()),
                port.carrier(),
                host == null ? 0 : host.sequence(),
                host != null && host.sticky(),
                reason);
    }

    Stream<Supplier<Rows.Neighbor>> neighbors(Query query) {
        Listings listings = vpn.listings();
        Stream<Supplier<Rows.Neighbor>> frozen = ipFreezer().frozen().stream()
                .filter(entry -> matchesLocal(query, entry.mac(), entry.key()))
                .map(entry -> () -> neighbor(entry.key(), entry.mac(), "frozen", entry.port(), "it moved too often"));
        Stream<Supplier<Rows.Neighbor>> local = vpn.hosts
                .addresses()
                .all()
                .filter(address -> matchesLocal(query, address.host().mac(), address.ip()))
                .map(address -> () -> neighbor(
                        address.ip(),
                        address.host().mac(),
                        address.label(),
                        address.host().port(),
                        address.reason()));
        Stream<Supplier<Rows.Neighbor>> remote = listings.owners(query)
                .filter(owner -> vpn.hosts.get(owner.mac()) == null)
                .map(owner -> () -> listings.neighbor(owner, "remote", null));
        return Stream.concat(Stream.concat(frozen, local), remote);
    }

    private Rows.Neighbor neighbor(IpAddress ip, MacAddress mac, String state, Port port, @Nullable String reason) {
        return new Rows.Neighbor(name(), ip.toString(), mac.toString(), state, vtep().toString(), port.name(), reason);
    }

    Stream<Supplier<Rows.Customer>> customers(Query query) {
        Stream<Supplier<Rows.Customer>> local = vpn.customers.all().stream()
                .filter(_ -> Listings.matches(query.peer(), vtep()))
                .map(customer -> () -> new Rows.Customer(
                        name(),
                        customer.id(),
                        vtep().toString(),
                        customer.carrier(),
                        EvpnNode.label(customer.state()),
                        customer.preference(),
                        customer.portNames().stream()
                                .flatMap(port -> Stream.ofNullable(vpn.ports.get(port)))
                                .mapToInt(vpn.hosts::sizeOf)
                                .sum(),
                        customer.esi().toString()));
        return Stream.concat(local, vpn.listings().customers(query));
    }

    Stream<Rows.Location> locate(Query query) {
        Stream<Rows.Location> local = localHosts(query)
                .map(host -> new Rows.Location(
                        name(),
                        host.mac().toString(),
                        vtep().toString(),
                        host.port().name(),
                        Segment.customerOf(host.port().esi()),
                        host.addresses().stream()
                                .filter(Address::isOwner)
                                .map(Address::ip)
                                .sorted()
                                .map(IpAddress::toString)
                                .toList(),
                        null,
                        List.of()));
        return Stream.concat(
                local, remoteHosts(query).map(winner -> vpn.listings().location(winner, null, List.of())));
    }

    /** Thaws what the query matches, and returns those MACs and IPs. */
    List<String> unfreeze(Query query) {
        List<MacAddress> macs = macFreezer().frozen().stream()
                .map(Freezer.Frozen::key)
                .filter(mac -> matchesLocal(query, mac, null))
                .toList();
        List<IpAddress> ips = ipFreezer().frozen().stream()
                .filter(entry -> matchesLocal(query, entry.mac(), entry.key()))
                .map(Freezer.Frozen::key)
                .toList();
        macs.forEach(macFreezer()::thaw);
        ips.forEach(ipFreezer()::thaw);
        return Stream.concat(macs.stream(), ips.stream()).map(Object::toString).toList();
    }

    private Stream<Host> localHosts(Query query) {
        IpAddress ip = query.ip();
        MacAddress mac = query.mac();
        Stream<Host> hosts = mac == null ? vpn.hosts.all() : Stream.ofNullable(vpn.hosts.get(mac));
        if (ip != null) {
            Address owner = vpn.hosts.addresses().ownerOf(ip);
            hosts = owner == null ? Stream.empty() : Stream.of(owner.host());
        }
        return hosts.filter(host -> matchesLocal(query, host.mac(), ip));
    }

    private Stream<HostRoute> remoteHosts(Query query) {
        return vpn.listings().winners(query).filter(winner -> vpn.hosts.get(winner.mac()) == null);
    }

    private boolean matchesLocal(Query query, MacAddress mac, @Nullable IpAddress ip) {
        return Listings.matches(query.peer(), vtep())
                && Listings.matches(query.mac(), mac)
                && Listings.matches(query.ip(), ip);
    }

    private Stream<Sources.Stranger> strangers() {
        return vpn.learning.sources().all().stream();
    }

    private Freezer<MacAddress> macFreezer() {
        return vpn.learning.mobility().freezer();
    }

    private Freezer<IpAddress> ipFreezer() {
        return vpn.hosts.addresses().freezer();
    }

    private int limit() {
        return vpn.context.settings().macTable().limit();
    }

    private IpAddress vtep() {
        return vpn.context.advertisements().vtep();
    }

    private String name() {
        return vpn.context.vpn().name();
    }
}
