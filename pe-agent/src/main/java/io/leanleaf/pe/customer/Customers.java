package io.leanleaf.pe.customer;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.pe.host.HostTable;
import io.leanleaf.pe.host.Learning;
import io.leanleaf.pe.vpn.Ports;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.speaker.evpn.HostRoute;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The customers of one VPN on this PE, the interfaces that carry them, and the VPN's drains. */
public final class Customers {
    private final VpnContext context;
    private final Ports ports;
    private final Learning learning;
    private final HostTable hosts;
    private final SegmentRoutes routes;
    private final Map<Long, Customer> byId = new TreeMap<>();
    private final Map<Esi, Customer> byEsi = new HashMap<>();
    private final Set<Takeover> takeovers = new HashSet<>();
    private final Set<String> groupings = new HashSet<>();
    private final Set<Customer> undecided = new LinkedHashSet<>();
    private List<Drain> drains = List.of();
    private boolean started;

    public Customers(VpnContext context, Ports ports, Learning learning, HostTable hosts) {
        this.context = context;
        this.ports = ports;
        this.learning = learning;
        this.hosts = hosts;
        this.routes = new SegmentRoutes(context);
    }

    /** {@code gates} are those that an earlier process left: a customer that it had unblocked stays so. */
    public void configure(Map<String, Gate> gates) {
        Map<Long, List<VpnSettings.Port>> wanted = context.vpn().ports().stream()
                .filter(port -> port.customer() != 0)
                .collect(Collectors.groupingBy(VpnSettings.Port::customer));
        for (Customer customer : List.copyOf(byId.values())) {
            if (!wanted.containsKey(customer.id())) {
                remove(customer);
            }
        }
        wanted.forEach((id, settings) -> {
            Customer customer = byId.get(id);
            if (customer != null) {
                customer.configure(settings);
                return;
            }
            boolean wasActive = gates.getOrDefault(settings.getFirst().name(), Gate.BLOCKED) != Gate.BLOCKED;
            customer = new Customer(
                    context, ports, settings, wasActive, esi -> new Takeover(context, learning, hosts, esi, takeovers));
            byId.put(id, customer);
            byEsi.put(customer.esi(), customer);
        });
        setDrains(drains);
    }

    /** The links and ports are known, so decisions can be made. */
    public void start() {
        started = true;
        reviewAll();
        settle();
    }

    public void setDrains(List<Drain> newDrains) {
        drains = newDrains;
        for (Customer customer : byId.values()) {
            customer.setDrain(drains.stream()
                    .filter(drain -> drain.covers(customer))
                    .max(Comparator.comparing(drain -> drain.successor() != null))
                    .orElse(null));
        }
        reviewAll();
    }

    public void reviewAll() {
        undecided.addAll(byId.values());
    }

    public void linkChanged(String link) {
        byId.values().stream()
                .filter(customer ->
                        link.equals(customer.carrier()) || customer.portNames().contains(link))
                .forEach(undecided::add);
    }

    public void segmentChanged(Esi esi) {
        Customer customer = byEsi.get(esi);
        if (customer != null) {
            undecided.add(customer);
            // At once, ahead of the MAC changes of this turn.
            settle();
        }
    }

    public void settle() {
        if (!started || (undecided.isEmpty() && drains.isEmpty())) {
            return;
        }
        List<Customer> deciding = List.copyOf(undecided);
        undecided.clear();
        advertiseGroupings(false);
        for (Customer customer : deciding) {
            customer.decide();
        }
        advertiseGroupings(true);
    }

    /** A lost interface is withdrawn ahead of its customers, a drained one only once they are all blocked. */
    private void advertiseGroupings(boolean decided) {
        Set<String> wanted = new HashSet<>();
        for (Customer customer : byId.values()) {
            String carrier = customer.carrier();
            if (carrier != null && context.agent().linksUp().contains(carrier)) {
                boolean drained = drains.stream().anyMatch(drain -> drain.coversInterface(carrier));
                if (!drained || (groupings.contains(carrier) && (!decided || customer.isBlocking()))) {
                    wanted.add(carrier);
                }
            }
        }
        for (String carrier : List.copyOf(groupings)) {
            if (!wanted.contains(carrier)) {
                groupings.remove(carrier);
                routes.grouping(carrier, false);
                context.count(Metric.WITHDRAWALS, "interface");
                context.announce(NodeEvent.Kind.WITHDRAWAL, "interface " + carrier + " is withdrawn");
            }
        }
        wanted.stream().filter(groupings::add).forEach(carrier -> routes.grouping(carrier, true));
    }

    public void macChanged(MacAddress mac) {
        for (Takeover takeover : takeovers) {
            takeover.macChanged(mac);
        }
    }

    public void routeLeaving(HostRoute route) {
        Customer customer = byEsi.get(route.esi());
        if (customer != null) {
            customer.takeover().routeLeaving(route);
        }
    }

    private void remove(Customer customer) {
        byId.remove(customer.id());
        byEsi.remove(customer.esi());
        undecided.remove(customer);
        customer.remove();
        advertiseGroupings(true);
    }

    public void removeAll() {
        List.copyOf(byId.values()).forEach(this::remove);
    }

    public Collection<Customer> all() {
        return byId.values();
    }

    public List<Drain> drains() {
        return drains;
    }
}
