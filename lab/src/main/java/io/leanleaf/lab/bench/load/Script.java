package io.leanleaf.lab.bench.load;

import java.nio.ByteBuffer;
import java.util.function.IntConsumer;

/** All that one client will send, encoded before the clock starts. */
final class Script {
    /** More than the header and attributes of any UPDATE here. */
    private static final int OVERHEAD = 100;

    private static final long VXLAN_ENCAPSULATION = 0x030c_0000_0000_0008L;
    private static final int PULL_LENGTH = 30;
    private static final int PULLS_PER_MESSAGE = 128;

    private final Workload workload;
    private final int client;

    Script(Workload workload, int client) {
        this.workload = workload;
        this.client = client;
    }

    /** The client's routes, and after them its pulls. */
    ByteBuffer announcements() {
        ByteBuffer out = allocate(2 * OVERHEAD + (workload.pulls() + 1) * (PULL_LENGTH + 1));
        if (workload.kind() != Workload.Kind.CLIENT) {
            update(out, () -> {
                reach(out, Workload.FIRST_VNI, () -> membership(out));
                // PMSI tunnel: ingress replication to our VTEP.
                out.put((byte) 0xc0).putInt(0x1609_0006);
                label(out, Workload.FIRST_VNI).putInt(Workload.address(client));
            });
        }
        forEachUpdate(first -> update(out, () -> reach(out, workload.vni(client, first), () -> routes(out, first))));
        if (workload.kind() == Workload.Kind.ON_DEMAND_PE) {
            pulls(out);
        }
        return out.flip();
    }

    ByteBuffer withdrawals() {
        ByteBuffer out = allocate(0);
        forEachUpdate(first -> update(out, () -> multiprotocol(out, Wire.MP_UNREACH, () -> routes(out, first))));
        return out.flip();
    }

    private ByteBuffer allocate(int extra) {
        int updates = Math.ceilDiv(workload.routes(), workload.perUpdate());
        return ByteBuffer.allocateDirect(updates * OVERHEAD + workload.routes() * workload.routeLength() + extra);
    }

    private void forEachUpdate(IntConsumer withFirstIndex) {
        for (int first = 0; first < workload.routes(); first += workload.perUpdate()) {
            withFirstIndex.accept(first);
        }
    }

    private static void update(ByteBuffer out, Runnable attributes) {
        int start = Wire.begin(out, Wire.UPDATE);
        out.putChar('\0');
        withLength(out, attributes);
        Wire.end(out, start);
    }

    private void reach(ByteBuffer out, int vni, Runnable routes) {
        // ORIGIN is IGP, AS_PATH is empty and LOCAL_PREF is 100.
        out.putInt(0x4001_0100).put((byte) 0x40).putShort((short) 0x0200);
        out.put((byte) 0x40).putShort((short) 0x0504).putInt(100);
        multiprotocol(out, Wire.MP_REACH, () -> {
            out.put((byte) 4).putInt(Workload.address(client)).put((byte) 0);
            routes.run();
        });
        out.put((byte) 0xc0).put((byte) Wire.EXTENDED_COMMUNITIES).put((byte) 16);
        out.putLong(Workload.target(vni)).putLong(VXLAN_ENCAPSULATION);
    }

    private static void multiprotocol(ByteBuffer out, int type, Runnable rest) {
        out.put((byte) (0x80 | Wire.EXTENDED_LENGTH)).put((byte) type);
        withLength(out, () -> {
            out.putShort((short) 25).put((byte) 70);
            rest.run();
        });
    }

    private void routes(ByteBuffer out, int first) {
        int vni = workload.vni(client, first);
        for (int index = first; index < Math.min(first + workload.perUpdate(), workload.routes()); index++) {
            out.put((byte) 2).put((byte) (workload.routeLength() - 2)).putLong(Workload.distinguisher(client, vni));
            // The ESI and the Ethernet tag are zero.
            out.putLong(0).putChar('\0').putInt(0);
            out.putLong(48L << 56 | Workload.mac(client, index) << 8 | (workload.hasIps() ? 32 : 0));
            if (workload.hasIps()) {
                out.putInt(workload.hostIp(client, index));
            }
            label(out, vni);
        }
    }

    private void membership(ByteBuffer out) {
        out.putShort((short) 0x0311).putLong(Workload.distinguisher(client, Workload.FIRST_VNI));
        out.putInt(0).put((byte) 32).putInt(Workload.address(client));
    }

    /** RFC 7543 §2. Sequence 0 asks for the default route. */
    private void pulls(ByteBuffer out) {
        long target = Workload.target(Workload.FIRST_VNI);
        for (int first = 0; first <= workload.pulls(); first += PULLS_PER_MESSAGE) {
            int count = Math.min(PULLS_PER_MESSAGE, workload.pulls() + 1 - first);
            int start = Wire.begin(out, Wire.ROUTE_REFRESH);
            out.putInt(Wire.EVPN).put((byte) 1).put(Wire.CP_ORF).putShort((short) (count * PULL_LENGTH));
            for (int sequence = first; sequence < first + count; sequence++) {
                long mac = sequence == 0 ? 0 : workload.pulledMac(client, sequence - 1);
                out.put((byte) 0).putInt(sequence).put((byte) 48).put((byte) 48);
                out.putLong(target).putLong(target).put((byte) 2);
                out.putShort((short) (mac >>> 32)).putInt((int) mac);
            }
            Wire.end(out, start);
        }
    }

    private static ByteBuffer label(ByteBuffer out, int vni) {
        return out.put((byte) (vni >>> 16)).putShort((short) vni);
    }

    private static void withLength(ByteBuffer out, Runnable body) {
        int at = out.position();
        out.putChar('\0');
        body.run();
        out.putChar(at, (char) (out.position() - at - 2));
    }
}
