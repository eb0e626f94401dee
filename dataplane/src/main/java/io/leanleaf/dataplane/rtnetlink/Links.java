package io.leanleaf.dataplane.rtnetlink;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.netlink.Attributes;
import io.leanleaf.dataplane.netlink.Batch;
import io.leanleaf.dataplane.netlink.Descriptor;
import io.leanleaf.dataplane.netlink.Errno;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.netlink.Message;
import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.rtnetlink.Link.PortFlags;
import io.leanleaf.dataplane.rtnetlink.Link.Vxlan;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and changes network devices. Changes return the kernel's refusal, or null. */
public final class Links {
    private static final int GET = 18;
    private static final int GET_ADDRESS = 22;
    private static final int IFLA_ADDRESS = 1;
    private static final int IFLA_AF_SPEC = 26;
    private static final int IFLA_GROUP = 27;
    private static final int IFLA_EXT_MASK = 29;
    private static final int SKIP_STATISTICS = 8;
    private static final int INET6_ADDR_GEN_MODE = 8;
    private static final int ADDR_GEN_NONE = 1;
    private static final int BR_FORWARD_DELAY = 1;
    private static final int BR_MCAST_SNOOPING = 23;
    private static final int IFA_ADDRESS = 1;
    private static final int IFA_LOCAL = 2;
    private static final int SCOPE_UNIVERSE = 0;
    private static final int MAX_NAME = 15;
    private static final int DOOMED_GROUP = 0x4c4c_dead;

    /** An address of a link; {@code global} unless it is only good on the link or the host. */
    public record Address(int link, @Nullable IpAddress address, boolean global) {
        public static Address decode(Message message) {
            Attributes attributes = message.attributes(8);
            return new Address(
                    message.u32(4),
                    attributes.address(attributes.has(IFA_LOCAL) ? IFA_LOCAL : IFA_ADDRESS),
                    message.u8(3) == SCOPE_UNIVERSE);
        }
    }

    private final Netlink socket;

    public Links(Netlink socket) {
        this.socket = socket;
    }

    public @Nullable Link find(String name) {
        if (name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME) {
            return null;
        }
        Link link = one(get(0, 0).string(Link.IFLA_IFNAME, name));
        // The kernel also answers to alternative names, which nftables does not match.
        return link != null && link.name().equals(name) ? link : null;
    }

    public @Nullable Link find(int index) {
        return index == 0 ? null : one(get(0, index));
    }

    public List<Link> all() {
        return socket.list(get(Batch.DUMP, 0), "links", Link::decode);
    }

    public List<Link> portsOf(int bridge) {
        return socket.list(get(Batch.DUMP, 0).u32(Link.IFLA_MASTER, bridge), "bridge ports", Link::decode);
    }

    public List<Address> addresses() {
        return socket.list(
                new Batch().message(GET_ADDRESS, Batch.DUMP).putInt(0).putInt(0), "addresses", Address::decode);
    }

    /** Makes a bridge that is down, neither snoops nor waits, and will have no link-local address. */
    public @Nullable Failure addBridge(String name, String alias, MacAddress address) {
        Batch batch = create(name).bytes(IFLA_ADDRESS, address.toBytes());
        settings(batch, "bridge")
                .u32(BR_FORWARD_DELAY, 0)
                .u8(BR_MCAST_SNOOPING, 0)
                .end()
                .end();
        return finish(batch, name, alias);
    }

    /**
     * Makes a VXLAN device that is down, does not learn, and will have no link-local address.
     *
     * @param sourcePort the one UDP source port, or 0 for a hash of the flow
     */
    public @Nullable Failure addVxlan(String name, String alias, int vni, IpAddress local, int port, int sourcePort) {
        Batch batch = settings(create(name), "vxlan")
                .u32(Vxlan.ID, vni)
                .bytes(local.v6() ? Vxlan.LOCAL6 : Vxlan.LOCAL, local.toBytes())
                .be16(Vxlan.PORT, port)
                .u8(Vxlan.LEARNING, 0);
        if (sourcePort != 0) {
            batch.be32(Vxlan.PORT_RANGE, sourcePort << 16 | (sourcePort + 1));
        }
        return finish(batch.end().end(), name, alias);
    }

    /** Asks for a device that cannot be made: only a kernel without the driver says that it is not supported. */
    public boolean supports(String kind) {
        Batch batch = create("leanleaf-probe").bytes(IFLA_ADDRESS, MacAddress.BROADCAST.toBytes());
        Failure failure = run(settings(batch, kind).end().end());
        return failure == null || failure.errno() != Errno.EOPNOTSUPP;
    }

    public @Nullable Failure setUp(int index) {
        return run(header(new Batch(), Link.NEW, 0, index, Link.UP));
    }

    public @Nullable Failure setMaster(int index, int master) {
        return run(change(index).u32(Link.IFLA_MASTER, master));
    }

    public @Nullable Failure setMtu(int index, int mtu) {
        return run(change(index).u32(Link.IFLA_MTU, mtu));
    }

    public @Nullable Failure setAgeing(int bridge, Duration ageing) {
        int ticks = Math.clamp(ageing.toMillis() / Link.MILLIS_PER_TICK, 0, Integer.MAX_VALUE);
        return run(settings(change(bridge), "bridge")
                .u32(Link.BR_AGEING_TIME, ticks)
                .end()
                .end());
    }

    public @Nullable Failure stopLearning(int vxlan) {
        return run(settings(change(vxlan), "vxlan").u8(Vxlan.LEARNING, 0).end().end());
    }

    public @Nullable Failure setPortFlags(int index, PortFlags flags) {
        return run(change(index)
                .begin(Link.IFLA_LINKINFO)
                .begin(Link.INFO_SLAVE_DATA)
                .u8(PortFlags.LEARNING, flags.learning() ? 1 : 0)
                .u8(PortFlags.HAIRPIN, flags.hairpin() ? 1 : 0)
                .u8(PortFlags.FLOOD, flags.flood() ? 1 : 0)
                .u8(PortFlags.NEIGH_SUPPRESS, flags.suppress() ? 1 : 0)
                .end()
                .end());
    }

    /** Deletes the devices as one group, because each deletion waits some tens of milliseconds for the kernel. */
    public @Nullable Failure delete(List<Link> links) {
        if (links.isEmpty()) {
            return null;
        }
        Batch batch = new Batch();
        links.forEach(link -> header(batch, Link.NEW, 0, link.index(), 0).u32(IFLA_GROUP, DOOMED_GROUP));
        Failure failure = run(header(batch, Link.DELETE, 0, 0, 0).u32(IFLA_GROUP, DOOMED_GROUP));
        return failure == null || failure.errno() == Errno.ENODEV ? null : failure;
    }

    static Batch header(Batch batch, int type, int flags, int index, int linkFlags) {
        return batch.message(type, flags)
                .putInt(0)
                .putInt(index)
                .putInt(linkFlags)
                .putInt(linkFlags);
    }

    /** The kernel ignores an alias and IPv6 settings in the request that makes a device. */
    private @Nullable Failure finish(Batch creation, String name, String alias) {
        Failure failure = run(creation);
        if (failure != null) {
            return failure;
        }
        Batch batch = change(0).string(Link.IFLA_IFNAME, name);
        batch.bytes(Link.IFLA_IFALIAS, alias.getBytes(StandardCharsets.UTF_8));
        header(batch, Link.NEW, 0, 0, 0).string(Link.IFLA_IFNAME, name);
        batch.begin(IFLA_AF_SPEC)
                .begin(Descriptor.AF_INET6)
                .u8(INET6_ADDR_GEN_MODE, ADDR_GEN_NONE)
                .end()
                .end();
        failure = run(batch);
        return failure == null || failure.errno() == Errno.EAFNOSUPPORT ? null : failure;
    }

    private static Batch get(int flags, int index) {
        return header(new Batch(), GET, flags, index, 0).u32(IFLA_EXT_MASK, SKIP_STATISTICS);
    }

    private static Batch create(String name) {
        return header(new Batch(), Link.NEW, Batch.CREATE | Batch.EXCLUSIVE, 0, 0)
                .string(Link.IFLA_IFNAME, name);
    }

    private static Batch change(int index) {
        return header(new Batch(), Link.NEW, 0, index, 0);
    }

    /** Leaves two attributes open. */
    private static Batch settings(Batch batch, String kind) {
        return batch.begin(Link.IFLA_LINKINFO).string(Link.INFO_KIND, kind).begin(Link.INFO_DATA);
    }

    private @Nullable Link one(Batch request) {
        List<Link> found = new ArrayList<>(1);
        for (Failure failure : socket.query(request, (answer, index) -> found.add(Link.decode(answer)))) {
            if (failure.errno() != Errno.ENODEV) {
                throw new KernelException("cannot read a link: " + failure.reason());
            }
        }
        return found.isEmpty() ? null : found.getFirst();
    }

    private @Nullable Failure run(Batch batch) {
        List<Failure> failures = socket.execute(batch);
        return failures.isEmpty() ? null : failures.getFirst();
    }
}
