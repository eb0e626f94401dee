package io.leanleaf.lab.traffic;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import java.nio.ByteBuffer;

/** Builds Ethernet frames, independently of the product's own code. */
public final class Frames {
    static final int IPV4 = 0x0800;
    static final int ARP = 0x0806;
    static final int RARP = 0x8035;
    static final int IPV6 = 0x86dd;
    static final int UDP = 17;
    static final int ICMPV6 = 58;
    static final int SOLICITATION = 135;
    static final int ADVERTISEMENT = 136;
    static final long NUMBERED_MAGIC = 0x6c65_616e_6c65_6166L;

    private static final int LOCAL_EXPERIMENTAL = 0x88b6;
    private static final int SOLICITED = 0x4000_0000;
    private static final int OVERRIDE = 0x2000_0000;
    private static final IpAddress ALL_NODES = IpAddress.parse("ff02::1");

    private Frames() {}

    /** A frame that only shows its source to the first bridge, which filters it: it is addressed to its sender. */
    public static byte[] hello(MacAddress source) {
        return bytes(ethernet(source, source, LOCAL_EXPERIMENTAL, 46));
    }

    /** UDP between addresses that no host has, so that nothing answers. Flows differ in their port, and hash apart. */
    static byte[] numbered(MacAddress source, MacAddress destination, int flow, int sequence) {
        ByteBuffer frame = ethernet(source, destination, IPV4, 46);
        frame.putInt(0x4500_0000 | 46).putInt(0).put((byte) 64).put((byte) UDP).putShort((short) 0);
        frame.putInt(0xc633_6401).putInt(0xc633_6402);
        frame.putShort(24, checksum(frame, 14, 34, 0));
        frame.putShort((short) (0x8000 | flow))
                .putShort((short) 9)
                .putShort((short) 26)
                .putShort((short) 0);
        return bytes(frame.putLong(NUMBERED_MAGIC).putInt(flow).putInt(sequence));
    }

    /** An ARP request or a neighbour solicitation. */
    public static byte[] request(Station asker, IpAddress target) {
        if (!target.v6()) {
            return arp(ARP, 1, asker.mac(), asker.ipv4(), MacAddress.BROADCAST, MacAddress.ZERO, target);
        }
        IpAddress group = IpAddress.v6(ALL_NODES.high(), 0x1_ff00_0000L | (target.low() & 0xff_ffff));
        return discovery(SOLICITATION, 0, asker.mac(), asker.ipv6(), groupMac(group), group, target);
    }

    /** A gratuitous ARP or an unsolicited neighbour advertisement. */
    public static byte[] announcement(MacAddress mac, IpAddress ip) {
        return ip.v6()
                ? discovery(ADVERTISEMENT, OVERRIDE, mac, ip, groupMac(ALL_NODES), ALL_NODES, ip)
                : arp(ARP, 1, mac, ip, MacAddress.BROADCAST, MacAddress.ZERO, ip);
    }

    /** What a hypervisor sends for a migrated machine, whose IP addresses it does not know. */
    public static byte[] rarp(MacAddress mac) {
        return arp(RARP, 3, mac, IpAddress.ANY_V4, MacAddress.BROADCAST, mac, IpAddress.ANY_V4);
    }

    /** A unicast ARP reply or solicited neighbour advertisement. */
    public static byte[] reply(MacAddress mac, IpAddress ip, MacAddress asker, IpAddress askerIp) {
        if (!ip.v6()) {
            return arp(ARP, 2, mac, ip, asker, asker, askerIp);
        }
        return askerIp.isUnspecified()
                ? announcement(mac, ip)
                : discovery(ADVERTISEMENT, SOLICITED | OVERRIDE, mac, ip, asker, askerIp, ip);
    }

    private static byte[] arp(
            int type,
            int operation,
            MacAddress mac,
            IpAddress ip,
            MacAddress to,
            MacAddress targetMac,
            IpAddress target) {
        return bytes(ethernet(mac, to, type, 28)
                .putInt(0x0001_0800)
                .putInt(0x0604_0000 | operation)
                .put(mac.toBytes())
                .put(ip.toBytes())
                .put(targetMac.toBytes())
                .put(target.toBytes()));
    }

    private static byte[] discovery(
            int type, int flags, MacAddress mac, IpAddress ip, MacAddress to, IpAddress toIp, IpAddress target) {
        int length = 32;
        ByteBuffer frame = ethernet(mac, to, IPV6, 40 + length);
        frame.putInt(0x6000_0000).putShort((short) length).put((byte) ICMPV6).put((byte) 255);
        frame.put(ip.toBytes()).put(toIp.toBytes());
        frame.putInt(type << 24).putInt(flags).put(target.toBytes());
        frame.put((byte) (type == SOLICITATION ? 1 : 2)).put((byte) 1).put(mac.toBytes());
        return bytes(frame.putShort(56, checksum(frame, 22, frame.position(), length + ICMPV6)));
    }

    private static MacAddress groupMac(IpAddress group) {
        return new MacAddress(0x3333L << 32 | (group.low() & 0xffff_ffffL));
    }

    private static ByteBuffer ethernet(MacAddress source, MacAddress destination, int type, int payload) {
        return ByteBuffer.allocate(14 + payload)
                .put(destination.toBytes())
                .put(source.toBytes())
                .putShort((short) type);
    }

    private static byte[] bytes(ByteBuffer frame) {
        byte[] bytes = new byte[frame.capacity()];
        frame.get(0, bytes);
        return bytes;
    }

    private static short checksum(ByteBuffer frame, int from, int to, int pseudoHeader) {
        int sum = pseudoHeader;
        for (int i = from; i < to; i += 2) {
            sum += frame.getChar(i);
        }
        sum = (sum & 0xffff) + (sum >>> 16);
        return (short) ~(sum + (sum >>> 16));
    }
}
