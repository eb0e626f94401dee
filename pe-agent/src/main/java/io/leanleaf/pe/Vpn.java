package io.leanleaf.pe;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.pe.cache.MacCache;
import io.leanleaf.pe.cache.Uplinks;
import io.leanleaf.pe.customer.Customers;
import io.leanleaf.pe.customer.Drain;
import io.leanleaf.pe.host.HostTable;
import io.leanleaf.pe.host.Learning;
import io.leanleaf.pe.vpn.Ports;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.runtime.Listings;
import io.leanleaf.service.runtime.RemoteEntries;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Mark;
import io.leanleaf.speaker.evpn.Segment;
import io.leanleaf.speaker.evpn.Verdict;
import io.leanleaf.speaker.evpn.VpnListener;
import io.leanleaf.speaker.table.Source;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One VPN on a PE: hands each event from BGP or the kernel to the parts that it concerns. */
final class Vpn implements VpnListener {
    private static final Logger LOG = LoggerFactory.getLogger(Vpn.class);

    final VpnContext context;
    final Ports ports;
    final HostTable hosts;
    final Learning learning;
    final Customers customers;
    final MacCache cache;
    final Uplinks uplinks;

    private final RemoteEntries entries;
    private @Nullable String problem;
    private boolean drained;

    Vpn(VpnContext context, Inherited inherited, boolean recovering) {
        this.context = context;
        this.ports = new Ports(context);
        this.entries = new RemoteEntries(context.plane(), context.routes(), recovering);
        this.cache = new MacCache(context, entries, this::isLocal);
        this.hosts = new HostTable(context, ports, cache::macChanged);
        this.learning = new Learning(context, ports, hosts, inherited, cache::miss);
        this.customers = new Customers(context, ports, learning, hosts);
        this.uplinks = new Uplinks(context, cache, hosts::probeHost, recovering);
        ports.setListener(learning);
    }

    private boolean isLocal(MacAddress mac) {
        return hosts.get(mac) != null;
    }

    void start(Inherited inherited, List<Drain> drains) {
        drained = drains.stream().anyMatch(drain -> drain.scope() == Drain.Scope.ALL);
        ports.setDrained(drained, false);
        customers.setDrains(drains);
        configure(inherited.gates());
        uplinks.settle();
        cache.adopt(inherited.remoteMacs().getOrDefault(context.vni(), List.of()));
        advertisePresence();
        context.pullBasics(true);
    }

    void configure(Map<String, Gate> inheritedGates) {
        customers.configure(inheritedGates);
        ports.configure();
        hosts.configure();
        cache.configure();
        uplinks.review();
    }

    void stop() {
        drained = true;
        advertisePresence();
        customers.removeAll();
        learning.sources().removeAll();
        hosts.removeAll();
        ports.releaseUnlisted(List.of());
        context.close();
        context.plane().removeVpn(context.vni());
    }

    /** The multicast route. Its withdrawal takes all our MACs with it. */
    private void advertisePresence() {
        Advertisements ours = context.advertisements();
        PathAttributes attributes = ours.attributes(List.of(Mark.LEANLEAF.of(1))).toBuilder()
                .pmsi(Pmsi.ingressReplication(ours.vni().value(), ours.vtep()))
                .build();
        context.advertise(new MulticastRoute(ours.rd(), 0, ours.vtep()), attributes, !drained);
    }

    void setDrains(List<Drain> drains) {
        customers.setDrains(drains);
        customers.settle();
        boolean all = drains.stream().anyMatch(drain -> drain.scope() == Drain.Scope.ALL);
        if (all == drained) {
            return;
        }
        drained = all;
        advertisePresence();
        ports.setDrained(all, true);
        if (all) {
            context.count(Metric.WITHDRAWALS, "all");
            context.announce(NodeEvent.Kind.WITHDRAWAL, "everything is withdrawn");
        }
    }

    void recovered() {
        entries.recovered();
        cache.recovered();
        uplinks.recovered();
        uplinks.settle();
    }

    void sessionsChanged() {
        uplinks.review();
        customers.reviewAll();
        context.after(context.settings().hosts().electionWait(), customers::reviewAll);
    }

    void settle() {
        customers.settle();
        uplinks.settle();
    }

    void kernelReported(@Nullable String newProblem) {
        if (newProblem != null && !newProblem.equals(problem)) {
            LOG.warn("VPN {} cannot forward: {}", context.vpn().name(), newProblem);
        }
        problem = newProblem;
    }

    void portJoined(String port, int number) {
        ports.joined(port, number);
        customers.linkChanged(port);
    }

    void portLeft(String port) {
        ports.left(port);
        learning.portLeft(port);
        customers.linkChanged(port);
    }

    void carrierChanged(String link) {
        ports.carrierChanged(link);
        customers.linkChanged(link);
        // At once, or a link that is back within the turn would never be seen to have lost its hosts.
        customers.settle();
    }

    void listed(List<KernelEvent.MacLearnt> macs) {
        customers.start();
        learning.listed(macs);
    }

    @Override
    public void memberChanged(IpAddress vtep, boolean present) {
        uplinks.review();
    }

    @Override
    public void segmentChanged(Segment segment) {
        entries.put(segment);
        customers.segmentChanged(segment.esi());
    }

    @Override
    public void macChanged(MacAddress mac) {
        if (mac.isZero()) {
            uplinks.review();
        } else if (mac.isHost()) {
            customers.macChanged(mac);
            learning.mobility().macChanged(mac);
            cache.macChanged(mac);
        }
    }

    @Override
    public void ipChanged(IpAddress ip) {
        hosts.addresses().ipChanged(ip);
    }

    @Override
    public void claimChanged(Source from, MacIpRoute claim, @Nullable PathAttributes attributes) {
        // Another reflector's verdict may stand in the place of one that went.

        if (claim.rd().equals(context.advertisements().rd())) {
            learning.judged(claim, Verdict.on(claim, context.agent().speaker().table()));
        }
    }

    @Override
    public void segmentHostLeaving(HostRoute route) {
        customers.routeLeaving(route);
    }

    @Nullable
    String problem() {
        return problem;
    }

    Listings listings() {
        return new Listings(context.vpn().name(), context.routes());
    }
}
