package io.leanleaf.lab.bench.load;

import io.leanleaf.codec.address.IpAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * What one client holds: a bit for each route that it must get. An UPDATE is walked where it lies. A route that the client
 * must not get, or that differs in a field, its next hop or its route target from what was announced, ends the run.
 */
final class ClientTable {
    /*
     * A MAC/IP route (RFC 7432 §7.2) is compared as five words, of which the last overlaps the fourth:
     *
     *   0  type(1) length(1) distinguisher(6)
     *   8  distinguisher(2) ESI(6)
     *  16  ESI(4) Ethernet tag(4)
     *  24  MAC length(1) MAC(6) IP length(1)
     *  -8  ... IP length(1) IP(4 or 0) label(3)
     */
    private static final int MAC_WORD = 24;
    private static final long MAC_MASK = (1L << 48) - 1;
    private static final int SEVERAL_TARGETS = -1;

    private final Workload workload;
    private final int self;
    private final long[] bits;
    private int held;
    private boolean hasDefault;

    ClientTable(Workload workload, int self) {
        this.workload = workload;
        this.self = self;
        bits = new long[Math.ceilDiv(workload.expected(), Long.SIZE)];
    }

    int held() {
        return held;
    }

    boolean hasDefault() {
        return hasDefault;
    }

    /** Applies the UPDATE whose header is at {@code message}. */
    void apply(ByteBuffer in, int message) {
        int at = message + Wire.HEADER + 2 + in.getChar(message + Wire.HEADER);
        int end = at + 2 + in.getChar(at);
        int reach = 0;
        int reachEnd = 0;
        int originator = 0;
        long target = 0;
        at += 2;
        while (at < end) {
            boolean extended = (in.get(at) & Wire.EXTENDED_LENGTH) != 0;
            int type = in.get(at + 1);
            int value = at + (extended ? 4 : 3);
            at = value + (extended ? in.getChar(at + 2) : in.get(at + 2) & 0xff);
            switch (type) {
                case Wire.ORIGINATOR_ID -> originator = in.getInt(value);
                case Wire.EXTENDED_COMMUNITIES -> target = onlyTarget(in, value, at);
                case Wire.MP_UNREACH -> withdraw(in, value + 3, at);
                case Wire.MP_REACH -> {
                    reach = value;
                    reachEnd = at;
                }
                default -> {}
            }
        }
        // RFC 4456 §8 lets a reflector send a client its own routes, as FRR does.
        if (reach != 0 && originator != Workload.address(self)) {
            int nextHopLength = in.get(reach + 3);
            int nextHop = nextHopLength == 4 ? in.getInt(reach + 4) : 0;
            announce(in, reach + 5 + nextHopLength, reachEnd, nextHop, target);
        }
    }

    private void announce(ByteBuffer in, int from, int end, int nextHop, long target) {
        int client = nextHop - Workload.address(0);
        int vni = (int) target;
        boolean plausible = client >= 0 && target == Workload.target(vni);
        int at = from;
        while (at < end) {
            int next = plausible ? take(in, at, end, client, vni, true) : at;
            if (next > at) {
                at = next;
            } else if (isDefault(in, at, end) && target == Workload.target(Workload.FIRST_VNI)) {
                hasDefault = true;
                at = after(in, at);
            } else {
                byte[] route = new byte[Math.min(end, after(in, at)) - at];
                in.get(at, route);
                throw new IllegalStateException("got a wrong route: %s, next hop %s, route target %x"
                        .formatted(HexFormat.of().formatHex(route), IpAddress.v4(nextHop), target));
            }
        }
    }

    /** Withdrawing what was never sent is harmless. */
    private void withdraw(ByteBuffer in, int from, int end) {
        int at = from;
        while (at < end) {
            long mac = macAt(in, at, end);
            int client = Workload.clientOf(mac);
            int next = take(in, at, end, client, workload.vni(client, Workload.indexOf(mac)), false);
            hasDefault &= !isDefault(in, at, end);
            at = next > at ? next : after(in, at);
        }
    }

    /**
     * Adds or removes routes for as long as they are expected routes of this client in this VPN, and returns where it
     * stopped. In a withdrawal the ESI and the label do not count.
     */
    private int take(ByteBuffer in, int from, int end, int client, int vni, boolean add) {
        int length = workload.routeLength();
        boolean hasIps = workload.hasIps();
        long distinguisher = Workload.distinguisher(client, vni);
        long head = 2L << 56 | (length - 2L) << 48 | distinguisher >>> 16;
        long strict = add ? -1 : 0;
        int changed = 0;
        int at = from;
        for (; at <= end - length; at += length) {
            long key = in.getLong(at + MAC_WORD);
            int index = Workload.indexOf(key >>> 8);
            long expectedKey = 48L << 56 | Workload.mac(client, index) << 8 | (hasIps ? 32 : 0);
            long beforeLabel = hasIps ? 32L << 32 | workload.hostIp(client, index) : expectedKey;
            long difference = (in.getLong(at) ^ head)
                    | ((in.getLong(at + 8) ^ distinguisher << 48) & (strict | -1L << 48))
                    | (in.getLong(at + 16) & (strict | 0xffff_ffffL))
                    | (key ^ expectedKey)
                    | ((in.getLong(at + length - 8) ^ (beforeLabel << 24 | vni)) & (strict | -1L << 24));
            int slot = workload.slot(self, client, index);
            if (difference != 0 || slot < 0 || workload.vni(client, index) != vni) {
                break;
            }
            long flip = (bits[slot >>> 6] ^ strict) & 1L << slot;
            bits[slot >>> 6] ^= flip;
            changed += Long.bitCount(flip);
        }
        held += add ? changed : -changed;
        return at;
    }

    private boolean isDefault(ByteBuffer in, int at, int end) {
        return workload.kind() == Workload.Kind.ON_DEMAND_PE && macAt(in, at, end) == 0;
    }

    /** The broadcast address for what is not a MAC route. */
    private static long macAt(ByteBuffer in, int at, int end) {
        return in.get(at) == 2 && end - at >= MAC_WORD + 8 ? in.getLong(at + MAC_WORD) >>> 8 & MAC_MASK : MAC_MASK;
    }

    private static int after(ByteBuffer in, int at) {
        return at + 2 + (in.get(at + 1) & 0xff);
    }

    private static long onlyTarget(ByteBuffer in, int from, int end) {
        long target = 0;
        for (int at = from; at < end; at += 8) {
            if (in.getChar(at) == 2) {
                target = target == 0 ? in.getLong(at) : SEVERAL_TARGETS;
            }
        }
        return target;
    }
}
