package io.leanleaf.pe.frame;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.EdgePlane;
import java.nio.ByteBuffer;

/** The frames that the agent sends. They come from, or go to, {@link EdgePlane#PROBE_MAC}. */
public final class Probes {
    private static final int SHORTEST_FRAME = 60;
    private static final int SOLICITATION_LENGTH = 32;
    private static final IpAddress PROBE_ADDRESS = IpAddress.parse("fe80::4c:4cff:fe00:1");
    private static final IpAddress SOLICITED_NODES = IpAddress.parse("ff02::1:ff00:0");

    private Probes() {}

    /** Asks one host whether it has an address, in a way that changes no entry that the host uses. */
    public static byte[] ask(MacAddress host, IpAddress ip) {
        return ip.v6()
                ? solicitation(host, ip)
                : arp(host, EdgePlane.PROBE_MAC, Wire.ARP, Wire.REQUEST, MacAddress.ZERO, ip);
    }

    /** Makes a switch learn {@link EdgePlane#PROBE_MAC} on our port, so that it forwards no {@link #teach} frame. */
    public static byte[] introduce() {
        return reverseArp(MacAddress.BROADCAST, EdgePlane.PROBE_MAC);
    }

    /** Makes a switch learn {@code mac} on the port that this frame arrives on. */
    public static byte[] teach(MacAddress mac) {
        return reverseArp(EdgePlane.PROBE_MAC, mac);
    }

    private static byte[] reverseArp(MacAddress to, MacAddress from) {
        return arp(to, from, Wire.RARP, Wire.REVERSE_REQUEST, from, IpAddress.ANY_V4);
    }

    private static byte[] arp(
            MacAddress to, MacAddress from, short etherType, short operation, MacAddress target, IpAddress targetIp) {
        byte[] frame = new byte[SHORTEST_FRAME];
        header(frame, to, from, etherType)
                .putLong(Wire.ARP_KIND << 16 | operation)
                .put(from.toBytes())
                .putInt(0)
                .put(target.toBytes())
                .putInt(targetIp.v4Bits());
        return frame;
    }

    /** To the solicited-node address, because only then does a host answer with the override flag. */
    private static byte[] solicitation(MacAddress host, IpAddress ip) {
        byte[] bytes = new byte[Wire.ICMP + SOLICITATION_LENGTH];
        ByteBuffer frame = header(bytes, host, EdgePlane.PROBE_MAC, Wire.IPV6)
                .putInt(6 << 28)
                .putShort((short) SOLICITATION_LENGTH)
                .putShort(Wire.ICMP_ON_LINK)
                .put(PROBE_ADDRESS.toBytes())
                .putLong(SOLICITED_NODES.high())
                .putLong(SOLICITED_NODES.low() | (ip.low() & 0xff_ffff))
                .putLong((long) Wire.SOLICITATION << 48)
                .put(ip.toBytes())
                .put(Wire.SOURCE_OPTION)
                .put((byte) 1)
                .put(EdgePlane.PROBE_MAC.toBytes());
        frame.putShort(Wire.ICMP_CHECKSUM, (short) ~Wire.icmpSum(frame, SOLICITATION_LENGTH));
        return bytes;
    }

    private static ByteBuffer header(byte[] frame, MacAddress to, MacAddress from, short etherType) {
        return ByteBuffer.wrap(frame).put(to.toBytes()).put(from.toBytes()).putShort(etherType);
    }
}
