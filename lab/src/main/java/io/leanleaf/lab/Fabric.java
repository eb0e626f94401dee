package io.leanleaf.lab;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.lab.node.CustomerSwitch;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Edge;
import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.node.GoBgp;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.Workspace;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Ledger;
import io.leanleaf.lab.traffic.Station;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Machines on one underlay segment, and hosts behind them. Declare reflectors first, since a PE dials those that exist when
 * it is made; then PEs and hosts; then {@link #start}. More can be added and started later. For one thread.
 */
public final class Fabric implements AutoCloseable {
    /** Leaves room for 1,500 octets in VXLAN over IPv6. */
    public static final int UNDERLAY_MTU = 1600;

    private static final int FIRST_REFLECTOR = 101;

    private final boolean ipv6;
    private final Workspace workspace = new Workspace();
    private final Ledger ledger = new Ledger();
    private final List<Namespace> namespaces = new ArrayList<>();
    private final List<Machine> machines = new ArrayList<>();
    private final List<Machine> reflectors = new ArrayList<>();
    private final Namespace core;
    private int started;
    private int hosts;
    private int lastIndex = 10_000;

    private Fabric(boolean ipv6) {
        this.ipv6 = ipv6;
        core = namespace("core");
        core.sysctl("ipv6/conf/default/disable_ipv6", 1);
        core.sysctl("bridge/bridge-nf-call-iptables", 0);
        core.sysctl("bridge/bridge-nf-call-ip6tables", 0);
        core.ip("link add underlay type bridge mcast_snooping 0", "link set underlay up");
    }

    /** On 192.0.2.0/24, where reflectors count from .101 and all other machines from .1. */
    public static Fabric overIpv4() {
        return new Fabric(false);
    }

    /** On 2001:db8::/64. */
    public static Fabric overIpv6() {
        return new Fabric(true);
    }

    /** Why no fabric can be built here, if so. */
    public static Optional<String> obstacle() {
        if (!System.getProperty("os.name").equals("Linux") || !Namespace.permitted()) {
            return Optional.of("the lab needs Linux, and root's right to make network namespaces");
        }
        return Optional.empty();
    }

    public Workspace workspace() {
        return workspace;
    }

    /** One of our reflectors. It takes the whole underlay as clients, and peers with our other reflectors. */
    public Daemon reflector(String name) {
        Daemon reflector = addReflector(name, site -> new Daemon(site, "reflector"));
        reflector.config().set("bgp.clients", List.of(reflector.subnet()));
        List<Daemon> ours = reflectors.stream()
                .filter(Daemon.class::isInstance)
                .map(Daemon.class::cast)
                .toList();
        for (Daemon each : ours) {
            List<IpAddress> others = ours.stream()
                    .filter(other -> !other.equals(each))
                    .map(Machine::address)
                    .toList();
            if (!others.isEmpty()) {
                each.config().set("bgp.reflectors", others);
            }
        }
        return reflector;
    }

    public Frr frrReflector(String name) {
        return addReflector(name, site -> new Frr(site, List.of()));
    }

    public GoBgp goBgpReflector(String name) {
        return addReflector(name, site -> new GoBgp(site, List.of()));
    }

    public Pe pe(String name) {
        Pe pe = add(name, Pe::new);
        pe.config().set("bgp.reflectors", reflectorAddresses());
        return pe;
    }

    public Frr frrPe(String name) {
        return add(name, site -> new Frr(site, reflectorAddresses()));
    }

    public GoBgp goBgpClient(String name) {
        return add(name, site -> new GoBgp(site, reflectorAddresses()));
    }

    /** A machine on the underlay that runs nothing, for the caller's own sockets and programs. */
    public Machine machine(String name) {
        return add(name, Machine::new);
    }

    /** A host on a port of its own name. Hosts are stations 1, 2, 3 and so on; number other stations from 1,000. */
    public Host host(String name, Edge edge, int vni) {
        return host(name, edge, vni, Station.number(++hosts));
    }

    public Host host(String name, Edge edge, int vni, Station station) {
        Host host = looseHost(name, edge.namespace(), station);
        edge.attach(vni, name);
        return host;
    }

    /** A host whose port exists in {@code where}, but is down and in no bridge. */
    public Host looseHost(String name, Namespace where, Station station) {
        Namespace namespace = namespace(name);
        wire(where, name, namespace, Host.LINK, 1500);
        return new Host(namespace, station, ledger);
    }

    public CustomerSwitch customerSwitch(String name) {
        return new CustomerSwitch(namespace(name));
    }

    /** Links a customer's switch to a PE. {@code keys} are those of the PE's port, such as {@code customer}. */
    public void uplink(CustomerSwitch customer, Pe pe, int vni, Map<String, ?> keys) {
        wire(pe.namespace(), customer.name(), customer.namespace(), pe.name(), 1500);
        pe.config().vpn(vni).port(customer.name(), keys);
        pe.attach(vni, customer.name());
        customer.attach(vni, pe.name());
    }

    /** Joins two namespaces, or one to itself, by a veth pair whose ends are down. */
    public void wire(Namespace near, String nearName, Namespace far, String farName, int mtu) {
        // The kernel reports a change of carrier at once only if the two ends differ in their index.
        lastIndex += 2;
        near.ip("link add name %s index %d mtu %d type veth peer name %s index %d mtu %d netns %s"
                .formatted(nearName, lastIndex, mtu, farName, lastIndex + 1, mtu, far.path()));
    }

    /** A namespace with only its loopback. */
    public Namespace namespace(String name) {
        Namespace namespace = new Namespace(name, workspace);
        namespaces.add(namespace);
        namespace.ip("link set lo up");
        return namespace;
    }

    /** Starts together all machines that were added since the last call, and waits until they are ready. */
    public void start() {
        List<Machine> fresh = List.copyOf(machines.subList(started, machines.size()));
        started = machines.size();
        fresh.forEach(Machine::start);
        fresh.forEach(Machine::awaitReady);
    }

    /** Cuts a machine off without a sign: its link stays up. */
    public void partition(Machine machine) {
        core.ip("link set dev " + machine.name() + " nomaster");
    }

    public void heal(Machine machine) {
        core.ip("link set dev " + machine.name() + " master underlay");
    }

    public void stopFlows() {
        ledger.stopFlows();
    }

    /** The logs and tables of all machines. */
    public String report() {
        return machines.stream()
                .map(machine -> "==== " + machine + " " + machine.address() + "\n" + machine.report())
                .collect(Collectors.joining());
    }

    private List<IpAddress> reflectorAddresses() {
        return reflectors.stream().map(Machine::address).toList();
    }

    private <M extends Machine> M addReflector(String name, Function<Machine.Site, M> kind) {
        M machine = kind.apply(site(name, FIRST_REFLECTOR + reflectors.size()));
        reflectors.add(machine);
        machines.add(machine);
        return machine;
    }

    private <M extends Machine> M add(String name, Function<Machine.Site, M> kind) {
        int number = 1 + machines.size() - reflectors.size();
        if (number >= FIRST_REFLECTOR) {
            throw new IllegalStateException("the underlay has room for " + (FIRST_REFLECTOR - 1) + " PEs");
        }
        M machine = kind.apply(site(name, number));
        machines.add(machine);
        return machine;
    }

    private Machine.Site site(String name, int number) {
        Namespace namespace = namespace(name);
        IpAddress routerId = IpAddress.parse("192.0.2." + number);
        IpAddress address = ipv6 ? IpAddress.parse("2001:db8::" + number) : routerId;
        wire(core, name, namespace, "eth0", UNDERLAY_MTU);
        core.ip("link set dev " + name + " master underlay up");
        namespace.sysctl("ipv6/conf/eth0/accept_dad", 0);
        namespace.ip("address add " + address + (ipv6 ? "/64" : "/24") + " dev eth0", "link set eth0 up");
        return new Machine.Site(namespace, address, routerId, ipv6 ? "2001:db8::/64" : "192.0.2.0/24");
    }

    @Override
    public void close() {
        ledger.close();
        machines.forEach(Machine::kill);
        workspace.close();
        namespaces.forEach(Namespace::close);
    }
}
