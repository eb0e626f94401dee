package io.leanleaf.dataplane.rtnetlink;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.netlink.Attributes;
import io.leanleaf.dataplane.netlink.Batch;
import io.leanleaf.dataplane.netlink.Message;
import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.netlink.SocketAddresses;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A next hop for FDB entries: a VTEP, or a group of other next hops. */
public record NextHop(int id, int protocol, @Nullable IpAddress vtep, Set<Integer> members) {
    public static final int NOTIFICATIONS = 32;

    /** Marks our next hops. It is not in iproute2's list of routing protocols. */
    public static final int PROTOCOL = 76;

    private static final int NEW = 104;
    private static final int DELETE = 105;
    private static final int GET = 106;
    private static final int HEADER = 8;
    private static final int NHA_ID = 1;
    private static final int NHA_GROUP = 2;
    private static final int NHA_GATEWAY = 6;
    private static final int NHA_FDB = 11;

    public static NextHop member(int id, IpAddress vtep) {
        return new NextHop(id, PROTOCOL, vtep, Set.of());
    }

    public static NextHop group(int id, Set<Integer> members) {
        return new NextHop(id, PROTOCOL, null, members);
    }

    public static NextHop decode(Message message) {
        Attributes attributes = message.attributes(HEADER);
        int[] group = attributes.words(NHA_GROUP);
        Set<Integer> members = new TreeSet<>();
        for (int i = 0; i < group.length; i += 2) {
            members.add(group[i]);
        }
        return new NextHop(attributes.u32(NHA_ID), message.u8(2), attributes.address(NHA_GATEWAY), members);
    }

    public static List<NextHop> all(Netlink socket) {
        return socket.list(header(new Batch(), GET, Batch.DUMP, 0, 0), "next hops", NextHop::decode);
    }

    public boolean isOurs() {
        return protocol == PROTOCOL && (vtep != null || isGroup());
    }

    public boolean isGroup() {
        return !members.isEmpty();
    }

    public Batch put() {
        int family = vtep == null ? 0 : SocketAddresses.family(vtep);
        Batch batch = header(new Batch(), NEW, Batch.CREATE | Batch.REPLACE, family, protocol);
        batch.u32(NHA_ID, id).flag(NHA_FDB);
        if (vtep != null) {
            return batch.bytes(NHA_GATEWAY, vtep.toBytes());
        }
        // Each id is followed by its weight less one.
        return batch.words(
                NHA_GROUP,
                members.stream()
                        .sorted()
                        .flatMapToInt(id -> IntStream.of(id, 0))
                        .toArray());
    }

    public Batch delete() {
        return header(new Batch(), DELETE, 0, 0, 0).u32(NHA_ID, id);
    }

    private static Batch header(Batch batch, int type, int flags, int family, int protocol) {
        return batch.message(type, flags)
                .putByte(family)
                .putByte(0)
                .putByte(protocol)
                .putByte(0)
                .putInt(0);
    }
}
