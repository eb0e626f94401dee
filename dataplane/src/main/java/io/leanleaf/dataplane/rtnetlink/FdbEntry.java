package io.leanleaf.dataplane.rtnetlink;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.netlink.Attributes;
import io.leanleaf.dataplane.netlink.Message;
import io.leanleaf.dataplane.netlink.SocketFilter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An entry of a bridge, or with {@link #isSelf} one of a VXLAN device's own table.
 *
 * @param link the port, or the VXLAN device
 * @param master the bridge, or 0
 * @param group the id of its next-hop group, or 0
 * @param idleTicks hundredths of a second since it was last used
 */
public record FdbEntry(
        int link,
        int master,
        long mac,
        int state,
        int flags,
        @Nullable IpAddress vtep,
        int group,
        int idleTicks) {
    public static final int NEW = 28;
    public static final int DELETE = 29;
    public static final int NOTIFICATIONS = 3;

    static final int REACHABLE = 0x02;
    static final int NOARP = 0x40;
    static final int PERMANENT = 0x80;
    static final int SELF = 0x02;
    static final int MASTER = 0x04;
    static final int EXTERN_LEARN = 0x10;
    static final int STICKY = 0x40;
    static final int NDA_DST = 1;
    static final int NDA_LLADDR = 2;
    static final int NDA_NH_ID = 13;

    private static final int HEADER = 12;
    private static final int FLAGS_OFFSET = 10;
    private static final int NDA_CACHEINFO = 3;
    private static final int NDA_MASTER = 9;

    public static FdbEntry decode(Message message) {
        Attributes attributes = message.attributes(HEADER);
        return new FdbEntry(
                message.u32(4),
                attributes.u32(NDA_MASTER),
                attributes.bigEndian(NDA_LLADDR, MacAddress.LENGTH),
                message.u16(8),
                message.u8(FLAGS_OFFSET),
                attributes.address(NDA_DST),
                attributes.u32(NDA_NH_ID),
                attributes.word(NDA_CACHEINFO, 1));
    }

    /** The link of an entry, without the cost of decoding it. */
    public static int linkOf(Message message) {
        return message.u32(4);
    }

    /** Passes FDB notifications, but for the echoes of the entries that we add. */
    public static SocketFilter withoutEchoes() {
        return new SocketFilter().dropOtherFamilies(Link.AF_BRIDGE).dropFlagged(NEW, FLAGS_OFFSET, EXTERN_LEARN);
    }

    public boolean isSelf() {
        return (flags & SELF) != 0;
    }

    public boolean isOurs() {
        return (flags & EXTERN_LEARN) != 0;
    }

    /** In a bridge, one of the machine's own addresses. */
    public boolean isPermanent() {
        return (state & PERMANENT) != 0;
    }

    public boolean isStatic() {
        return (state & (NOARP | PERMANENT)) != 0;
    }

    public Duration idle() {
        return Duration.ofMillis(Integer.toUnsignedLong(idleTicks) * Link.MILLIS_PER_TICK);
    }
}
