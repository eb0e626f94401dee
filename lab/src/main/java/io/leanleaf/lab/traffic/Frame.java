package io.leanleaf.lab.traffic;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A received Ethernet frame. */
public final class Frame {
    private static final int VXLAN_PORT = 4789;

    private final ByteBuffer bytes;

    public Frame(byte[] bytes) {
        this.bytes = ByteBuffer.wrap(bytes);
    }

    public byte[] toBytes() {
        return bytes.array().clone();
    }

    public MacAddress destination() {
        return MacAddress.of(bytes.array(), 0);
    }

    public MacAddress source() {
        return MacAddress.of(bytes.array(), 6);
    }

    public int etherType() {
        return bytes.getChar(12);
    }

    /** The frame inside a VXLAN packet, or else this one. */
    public Frame inner() {
        int udp = udpOffset();
        boolean vxlan = udp > 0 && bytes.limit() >= udp + 30 && bytes.getChar(udp + 2) == VXLAN_PORT;
        return vxlan ? new Frame(Arrays.copyOfRange(bytes.array(), udp + 16, bytes.limit())) : this;
    }

    /** Whether this is an ARP request or a neighbour solicitation, and not an announcement. */
    public boolean isRequest() {
        return (isArp(1) && !senderIp().equals(subject())) || isDiscovery(Frames.SOLICITATION);
    }

    /** Whether this is an ARP reply, a gratuitous ARP or a neighbour advertisement. */
    public boolean isClaim() {
        return isArp(2) || (isArp(1) && !isRequest()) || isDiscovery(Frames.ADVERTISEMENT);
    }

    /** The address that a request asks for, or that a claim is about. */
    public IpAddress subject() {
        return etherType() == Frames.IPV6 ? ip(62, 16) : ip(isArp(2) ? 28 : 38, 4);
    }

    /** The sender of ARP or ND. */
    public IpAddress senderIp() {
        return etherType() == Frames.IPV6 ? ip(22, 16) : ip(28, 4);
    }

    /** The MAC that a claim gives for its subject. */
    public MacAddress claimedMac() {
        if (etherType() == Frames.ARP) {
            return MacAddress.of(bytes.array(), 22);
        }
        return bytes.limit() >= 86 ? MacAddress.of(bytes.array(), 80) : source();
    }

    boolean isNumbered() {
        return udpOffset() == 34 && bytes.limit() >= 58 && bytes.getLong(42) == Frames.NUMBERED_MAGIC;
    }

    int flow() {
        return bytes.getInt(50);
    }

    int sequence() {
        return bytes.getInt(54);
    }

    private int udpOffset() {
        if (bytes.limit() < 54) {
            return -1;
        }
        if (etherType() == Frames.IPV4 && bytes.get(23) == Frames.UDP) {
            return 34;
        }
        return etherType() == Frames.IPV6 && bytes.get(20) == Frames.UDP ? 54 : -1;
    }

    private boolean isArp(int operation) {
        return etherType() == Frames.ARP && bytes.limit() >= 42 && bytes.getChar(20) == operation;
    }

    private boolean isDiscovery(int type) {
        return etherType() == Frames.IPV6
                && bytes.limit() >= 78
                && bytes.get(20) == Frames.ICMPV6
                && (bytes.get(54) & 0xff) == type;
    }

    private IpAddress ip(int offset, int length) {
        return IpAddress.of(Arrays.copyOfRange(bytes.array(), offset, offset + length));
    }

    @Override
    public String toString() {
        String what = isRequest()
                ? "who has " + subject()
                : isClaim() ? subject() + " is at " + claimedMac() : "type 0x" + Integer.toHexString(etherType());
        return source() + " > " + destination() + " " + what;
    }
}
