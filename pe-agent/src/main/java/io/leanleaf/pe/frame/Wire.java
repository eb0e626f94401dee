package io.leanleaf.pe.frame;

import java.nio.ByteBuffer;

/** Offsets from the start of the Ethernet header, and the constants found there. */
final class Wire {
    static final int SOURCE = 6;
    static final int ETHER_TYPE = 12;
    static final int PAYLOAD = 14;

    static final short ARP = 0x0806;
    static final short RARP = (short) 0x8035;
    static final short IPV6 = (short) 0x86dd;

    /** Ethernet, IPv4, and their lengths. */
    static final long ARP_KIND = 0x0001_0800_0604L;

    static final int ARP_OPERATION = 20;
    static final int ARP_SENDER_MAC = 22;
    static final int ARP_SENDER_IP = 28;
    static final int ARP_TARGET_IP = 38;
    static final int ARP_END = 42;
    static final short REQUEST = 1;
    static final short REPLY = 2;
    static final short REVERSE_REQUEST = 3;

    static final int IPV6_LENGTH = 18;
    static final int IPV6_NEXT_AND_HOPS = 20;
    static final int IPV6_SOURCE = 22;
    static final int ICMP = 54;
    static final int ICMP_CHECKSUM = 56;
    static final int ND_FLAGS = 58;
    static final int ND_TARGET = 62;
    static final int ND_OPTIONS = 78;

    /** ICMPv6, with the hop limit that proves the sender is on the link. */
    static final short ICMP_ON_LINK = 0x3aff;

    static final short SOLICITATION = (short) (135 << 8);
    static final short ADVERTISEMENT = (short) (136 << 8);
    static final byte SOURCE_OPTION = 1;
    static final byte TARGET_OPTION = 2;

    private Wire() {}

    static long bits48(ByteBuffer frame, int offset) {
        return (long) Short.toUnsignedInt(frame.getShort(offset)) << 32
                | Integer.toUnsignedLong(frame.getInt(offset + 2));
    }

    /** The ones' complement sum of an ICMPv6 message of this length and its pseudo-header: 0xffff if it is intact. */
    static int icmpSum(ByteBuffer frame, int length) {
        int sum = length + (ICMP_ON_LINK >>> 8);
        for (int offset = IPV6_SOURCE; offset < ICMP + length; offset += 2) {
            sum += Short.toUnsignedInt(frame.getShort(offset));
        }
        while (sum >>> 16 != 0) {
            sum = (sum & 0xffff) + (sum >>> 16);
        }
        return sum;
    }
}
