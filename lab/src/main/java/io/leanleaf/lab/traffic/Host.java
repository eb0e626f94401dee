package io.leanleaf.lab.traffic;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.PacketSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * A namespace with one link, {@code eth0}. Its kernel has the addresses of one station, and is silent until asked to send.
 * As a trunk it carries any number of other stations, for which this JVM answers ARP and ND.
 */
public final class Host {
    public static final String LINK = "eth0";

    private static final Duration STREAM_INTERVAL = Duration.ofMillis(5);
    private static final int PING_MILLIS = 1000;

    private final Namespace namespace;
    private final Ledger ledger;
    private final Map<IpAddress, MacAddress> carried = new ConcurrentHashMap<>();
    private final PacketSocket socket;
    private volatile Station station;
    private boolean ipv6;

    public Host(Namespace namespace, Station station, Ledger ledger) {
        this.namespace = namespace;
        this.station = station;
        this.ledger = ledger;
        namespace.sysctl("ipv6/conf/eth0/disable_ipv6", 1);
        become(station);
        socket = new PacketSocket(namespace, LINK, PacketSocket.Scope.INCOMING_BUT_TCP, this::received);
        ledger.add(socket);
    }

    /** The host's name, which is also that of its port at the other end of the link. */
    public String name() {
        return namespace.name();
    }

    public Namespace namespace() {
        return namespace;
    }

    public Station station() {
        return station;
    }

    public MacAddress mac() {
        return station.mac();
    }

    public IpAddress ip(boolean v6) {
        return station.ip(v6);
    }

    /** Gives the kernel other addresses. The link stays up, and nothing is announced. */
    public Host become(Station other) {
        station = other;
        namespace.ip(
                "address flush dev eth0",
                "link set eth0 address " + other.mac() + " up",
                "address add " + other.ipv4() + "/8 dev eth0");
        return ipv6 ? enableIpv6() : this;
    }

    /** Adds the IPv6 address. The host is then no longer silent, since it reports its multicast groups. */
    public Host enableIpv6() {
        ipv6 = true;
        namespace.sysctl("ipv6/conf/eth0/router_solicitations", 0);
        namespace.sysctl("ipv6/conf/eth0/addr_gen_mode", 1);
        namespace.sysctl("ipv6/conf/eth0/disable_ipv6", 0);
        namespace.ip("address replace " + station.ipv6() + "/64 dev eth0 nodad");
        return this;
    }

    /** Answers ARP and ND for these stations from now on. */
    public Host carry(List<Station> stations) {
        for (Station other : stations) {
            carried.put(other.ipv4(), other.mac());
            carried.put(other.ipv6(), other.mac());
        }
        return this;
    }

    /** Stops answering for a station, and tells nobody. */
    public void drop(Station other) {
        carried.remove(other.ipv4());
        carried.remove(other.ipv6());
    }

    public void transmit(byte[] frame) {
        socket.send(frame);
    }

    /** Shows the host's own MAC to its bridge. */
    public Host hello() {
        return hello(List.of(station));
    }

    /** Shows these MACs to the bridge, and to nobody else. */
    public Host hello(List<Station> stations) {
        stations.forEach(other -> transmit(Frames.hello(other.mac())));
        return this;
    }

    /** Sends a gratuitous ARP or an unsolicited NA. */
    public void announce(Station other, boolean v6) {
        transmit(Frames.announcement(other.mac(), other.ip(v6)));
    }

    /** A flow that has sent nothing yet. */
    public Flow flowFrom(MacAddress source) {
        return ledger.newFlow(this, source);
    }

    public Flow send(MacAddress destination, int count) {
        return flowFrom(mac()).sendTo(destination, count);
    }

    /** Starts a flow of about 200 frames a second. */
    public Flow stream(MacAddress destination) {
        return flowFrom(mac()).streamTo(List.of(destination), STREAM_INTERVAL);
    }

    /** Records the frames that arrive from now on. */
    public Capture capture(Predicate<Frame> filter) {
        return new Capture(namespace, LINK, PacketSocket.Scope.INCOMING_BUT_TCP, filter);
    }

    /** Sends one ICMP echo request through the kernel's stack. */
    public boolean pings(IpAddress address) {
        return namespace.call(() -> address.toInetAddress().isReachable(PING_MILLIS));
    }

    /** What the kernel's neighbour cache says. */
    public Optional<MacAddress> neighbor(IpAddress address) {
        List<String> words = List.of(
                namespace.run("ip", "neighbor", "show", address.toString()).split("\\s+"));
        int at = words.indexOf("lladdr");
        return at < 0 ? Optional.empty() : Optional.of(MacAddress.parse(words.get(at + 1)));
    }

    /** Takes the carrier from the host's port, or gives it back. */
    public void setLink(boolean up) {
        namespace.ip("link set eth0 " + (up ? "up" : "down"));
    }

    private void received(byte[] bytes) {
        Frame frame = new Frame(bytes);
        if (frame.isNumbered()) {
            ledger.arrived(this, frame);
        } else if (frame.isRequest()) {
            MacAddress mac = carried.get(frame.subject());
            if (mac != null
                    && (frame.destination().isGroup() || frame.destination().equals(mac))) {
                transmit(Frames.reply(mac, frame.subject(), frame.source(), frame.senderIp()));
            }
        }
    }

    @Override
    public String toString() {
        return name();
    }
}
