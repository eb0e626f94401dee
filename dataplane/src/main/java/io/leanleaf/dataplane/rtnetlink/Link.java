package io.leanleaf.dataplane.rtnetlink;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.netlink.Attributes;
import io.leanleaf.dataplane.netlink.Message;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A network device.
 *
 * @param master the index of its bridge, or 0
 * @param ageing a bridge's ageing time
 */
public record Link(
        int index,
        String name,
        int flags,
        int mtu,
        int master,
        String kind,
        String alias,
        Duration ageing,
        Vxlan vxlan,
        PortFlags port) {
    public static final int NEW = 16;
    public static final int DELETE = 17;
    public static final int NOTIFICATIONS = 1;
    public static final int AF_BRIDGE = 7;

    static final int HEADER = 16;
    static final int UP = 1;
    static final int IFLA_IFNAME = 3;
    static final int IFLA_MTU = 4;
    static final int IFLA_MASTER = 10;
    static final int IFLA_LINKINFO = 18;
    static final int IFLA_IFALIAS = 20;
    static final int INFO_KIND = 1;
    static final int INFO_DATA = 2;
    static final int INFO_SLAVE_DATA = 5;
    static final int BR_AGEING_TIME = 4;
    static final int MILLIS_PER_TICK = 10;

    private static final int LOOPBACK = 8;
    private static final int LOWER_UP = 0x10000;

    /**
     * The settings of a VXLAN device; all zero for any other.
     *
     * @param plain whether it can share its UDP socket with ours
     */
    public record Vxlan(
            int vni,
            int port,
            @Nullable IpAddress local,
            @Nullable IpAddress remote,
            boolean learning,
            boolean plain) {
        static final int ID = 1;
        static final int LOCAL = 4;
        static final int LEARNING = 7;
        static final int PORT_RANGE = 10;
        static final int PORT = 15;
        static final int LOCAL6 = 17;

        private static final int GROUP = 2;
        private static final int GROUP6 = 16;
        private static final int ZERO_CSUM6_RX = 20;
        private static final int REMCSUM_RX = 22;
        private static final int GBP = 23;
        private static final int COLLECT_METADATA = 25;
        private static final int GPE = 27;

        static Vxlan decode(Attributes data) {
            return new Vxlan(
                    data.u32(ID),
                    data.be16(PORT),
                    data.address(data.has(LOCAL) ? LOCAL : LOCAL6),
                    data.address(data.has(GROUP) ? GROUP : GROUP6),
                    data.u8(LEARNING) != 0,
                    !data.has(GBP)
                            && !data.has(GPE)
                            && data.u8(COLLECT_METADATA) + data.u8(REMCSUM_RX) + data.u8(ZERO_CSUM6_RX) == 0);
        }

        /** Whether its socket is an IPv6 one. */
        public boolean v6() {
            return (local != null && local.v6()) || (remote != null && remote.v6());
        }
    }

    /** The flags of a bridge port that matter to us. */
    public record PortFlags(boolean learning, boolean hairpin, boolean flood, boolean suppress) {
        static final int HAIRPIN = 4;
        static final int LEARNING = 8;
        static final int FLOOD = 9;
        static final int NEIGH_SUPPRESS = 32;

        static PortFlags decode(Attributes data) {
            return new PortFlags(
                    data.u8(LEARNING) != 0, data.u8(HAIRPIN) != 0, data.u8(FLOOD) != 0, data.u8(NEIGH_SUPPRESS) != 0);
        }
    }

    public static Link decode(Message message) {
        Attributes attributes = message.attributes(HEADER);
        Attributes info = attributes.nested(IFLA_LINKINFO);
        String kind = info.string(INFO_KIND);
        long ageing = kind.equals("bridge")
                ? Integer.toUnsignedLong(info.nested(INFO_DATA).u32(BR_AGEING_TIME))
                : 0;
        return new Link(
                message.u32(4),
                attributes.string(IFLA_IFNAME),
                message.u32(8),
                attributes.u32(IFLA_MTU),
                attributes.u32(IFLA_MASTER),
                kind,
                attributes.string(IFLA_IFALIAS),
                Duration.ofMillis(ageing * MILLIS_PER_TICK),
                Vxlan.decode(kind.equals("vxlan") ? info.nested(INFO_DATA) : message.attributes(Integer.MAX_VALUE)),
                PortFlags.decode(info.nested(INFO_SLAVE_DATA)));
    }

    public boolean isUp() {
        return (flags & UP) != 0;
    }

    public boolean hasCarrier() {
        return isUp() && (flags & LOWER_UP) != 0;
    }

    public boolean isLoopback() {
        return (flags & LOOPBACK) != 0;
    }

    public boolean isBridge() {
        return kind.equals("bridge");
    }

    public boolean isVxlan() {
        return kind.equals("vxlan");
    }
}
