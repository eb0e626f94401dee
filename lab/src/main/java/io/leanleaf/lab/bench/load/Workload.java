package io.leanleaf.lab.bench.load;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Machine;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The routes of a run. Every field of a route follows from its client and its index, and its MAC spells both out, so a
 * receiver checks a route by arithmetic.
 *
 * @param routes the routes of each client
 * @param pulls how many of the others' MACs each client pulls, if it is on demand
 */
public record Workload(Kind kind, int clients, int routes, int perUpdate, int vpns, int pulls) {
    /** Holds the clients' addresses, which are also their router ids and VTEPs. */
    public static final String NETWORK = "198.18.0.0/15";

    public static final int FIRST_VNI = 100;

    static final int MAX_CLIENTS = 10_000;
    static final int MAX_ROUTES = 16_000_000;
    static final int MAX_PER_UPDATE = 100;
    static final int MAX_VPNS = 60_000;

    private static final int FIRST_ADDRESS = 0xc612_0001;
    private static final int FIRST_HOST_IP = 0x0a01_0000;
    private static final long MAC_PREFIX = 0x06L << 40;

    public enum Kind {
        /** Announces MAC/IP routes, and must get those of all other clients. */
        CLIENT,
        /** Announces a type 3 route and MAC routes, and must get only the default route and what it pulls. */
        ON_DEMAND_PE,
        /** Announces the same without CP-ORF, and discards what it gets. */
        DEAF_PE
    }

    public Workload {
        within("clients", clients, 2, MAX_CLIENTS);
        within("routes of each client", routes, 1, MAX_ROUTES / clients);
        within("routes in an UPDATE", perUpdate, 1, MAX_PER_UPDATE);
        within("VPNs", vpns, 1, kind == Kind.CLIENT ? MAX_VPNS : 1);
        within("pulls", pulls, 0, (clients - 1) * routes);
    }

    public static Workload reflection(int clients, int routes, int perUpdate, int vpns) {
        return new Workload(Kind.CLIENT, clients, routes, perUpdate, vpns, 0);
    }

    public static Workload pes(Kind kind, int pes, int macs, int pulls) {
        return new Workload(kind, pes, macs, 50, 1, pulls);
    }

    public int total() {
        return clients * routes;
    }

    /** How many routes each client must end with, apart from the default route. */
    public int expected() {
        return kind == Kind.CLIENT ? (clients - 1) * routes : pulls;
    }

    /** The least that sending every route to every other client takes: the NLRI, with no header and no attribute. */
    public long fullReflectionBytes() {
        return (long) total() * (clients - 1) * routeLength();
    }

    /** Up to {@code count} different MACs, spread evenly over the clients and their routes, with the very last one. */
    public List<MacAddress> sample(int count) {
        int size = Math.min(count, total());
        return IntStream.rangeClosed(1, size)
                .map(i -> (int) ((long) i * total() / size) - 1)
                .mapToObj(route -> new MacAddress(mac(route / routes, route % routes)))
                .toList();
    }

    boolean hasIps() {
        return kind == Kind.CLIENT;
    }

    int routeLength() {
        return hasIps() ? 39 : 35;
    }

    /** The routes of one UPDATE share a VPN, and the UPDATEs take the VPNs in turn. */
    int vni(int client, int index) {
        return vpns == 1
                ? FIRST_VNI
                : FIRST_VNI + (client * Math.ceilDiv(routes, perUpdate) + index / perUpdate) % vpns;
    }

    int hostIp(int client, int index) {
        return FIRST_HOST_IP + client * routes + index;
    }

    /** A client's pulls go round the other clients, so that as few as possible can share an UPDATE. */
    long pulledMac(int puller, int pull) {
        return mac((puller + 1 + pull % (clients - 1)) % clients, (puller + pull / (clients - 1)) % routes);
    }

    /** A place below {@link #expected} for each route that the receiver must get, and -1 for any other. */
    int slot(int receiver, int client, int index) {
        if (client == receiver || client >= clients || index >= routes) {
            return -1;
        }
        int distance = client > receiver ? client - receiver - 1 : client + clients - receiver - 1;
        if (kind == Kind.CLIENT) {
            return distance * routes + index;
        }
        int pull = Math.floorMod(index - receiver, routes) * (clients - 1) + distance;
        return pull < pulls ? pull : -1;
    }

    static int address(int client) {
        return FIRST_ADDRESS + client;
    }

    static long mac(int client, int index) {
        return MAC_PREFIX | (long) client << 24 | index;
    }

    static int clientOf(long mac) {
        return (int) (mac >>> 24) & 0xffff;
    }

    static int indexOf(long mac) {
        return (int) mac & 0xff_ffff;
    }

    static long distinguisher(int client, int vni) {
        return 1L << 48 | Integer.toUnsignedLong(address(client)) << 16 | vni;
    }

    static long target(int vni) {
        return 2L << 48 | Machine.ASN << 32 | vni;
    }

    private static void within(String what, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException("%s must be from %d to %d, not %d".formatted(what, least, most, value));
        }
    }
}
