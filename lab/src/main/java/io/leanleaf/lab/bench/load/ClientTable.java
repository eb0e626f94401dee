package io.leanleaf.lab.bench.load;

import io.leanleaf.codec.address.IpAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * What one client holds: a bit for each route that it must get. An UPDATE is walked where it lies. A route that the client
 * must not get, or that differs in a field, its next hop or its route target from what was announced, ends the run.
 */
final class ClientTable {
    // Places in a MAC/IP route (RFC 7432 §7.2), counted from its type.
    private static final int DISTINGUISHER = 2;
    private static final int ESI = 10;
    private static final int TAG = 20;
    private static final int MAC_LENGTH = 24;
    private static final int IP = 32;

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
        int length = workload.routeLength();
        int client = nextHop - Workload.address(0);
        int vni = (int) target;
        boolean ours = target == Workload.target(vni);
        for (int at = from; at < end; at += length) {
            long mac = macAt(in, at, end);
            int slot = slotOf(in, at, mac);
            boolean intact = slot >= 0
                    && ours
                    && Workload.clientOf(mac) == client
                    && (in.getLong(at + ESI) | in.getChar(at + ESI + 8)) == 0
                    && in.getChar(at + DISTINGUISHER + 6) == vni
                    && (in.getInt(at + length - 4) & 0xff_ffff) == vni;
            if (intact) {
                held += (int) (~bits[slot >>> 6] >>> slot) & 1;
                bits[slot >>> 6] |= 1L << slot;
            } else if (isDefault(mac) && target == Workload.target(Workload.FIRST_VNI)) {
                hasDefault = true;
            } else {
                byte[] route = new byte[Math.min(end - at, length)];
                in.get(at, route);
                throw new IllegalStateException("got a wrong route: %s, next hop %s, route target %x"
                        .formatted(HexFormat.of().formatHex(route), IpAddress.v4(nextHop), target));
            }
        }
    }

    /** Only the key counts here, and withdrawing what was never sent is harmless. */
    private void withdraw(ByteBuffer in, int from, int end) {
        int length = workload.routeLength();
        int at = from;
        while (at < end) {
            long mac = macAt(in, at, end);
            int slot = slotOf(in, at, mac);
            if (slot >= 0) {
                held -= (int) (bits[slot >>> 6] >>> slot) & 1;
                bits[slot >>> 6] &= ~(1L << slot);
                at += length;
            } else {
                hasDefault &= !isDefault(mac);
                at += 2 + (in.get(at + 1) & 0xff);
            }
        }
    }

    /** The MAC of a route of the workload's type and layout, and otherwise -1. */
    private long macAt(ByteBuffer in, int at, int end) {
        int length = workload.routeLength();
        if (end - at < length || in.getChar(at) != (2 << 8 | (length - 2))) {
            return -1;
        }
        long field = in.getLong(at + MAC_LENGTH);
        return (field & ~(MAC_MASK << 8)) == (48L << 56 | (workload.hasIps() ? 32 : 0)) ? field >>> 8 & MAC_MASK : -1;
    }

    /** The route's bit if its key is that of an expected route, and otherwise -1. */
    private int slotOf(ByteBuffer in, int at, long mac) {
        int client = Workload.clientOf(mac);
        int index = Workload.indexOf(mac);
        boolean known = mac == Workload.mac(client, index)
                && in.getLong(at + DISTINGUISHER) == Workload.distinguisher(client, workload.vni(client, index))
                && in.getInt(at + TAG) == 0
                && (!workload.hasIps() || in.getInt(at + IP) == workload.hostIp(client, index));
        return known ? workload.slot(self, client, index) : -1;
    }

    private boolean isDefault(long mac) {
        return mac == 0 && workload.kind() == Workload.Kind.ON_DEMAND_PE;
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
