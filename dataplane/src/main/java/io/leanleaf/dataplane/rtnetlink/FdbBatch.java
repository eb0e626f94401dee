package io.leanleaf.dataplane.rtnetlink;

import static io.leanleaf.dataplane.rtnetlink.FdbEntry.DELETE;
import static io.leanleaf.dataplane.rtnetlink.FdbEntry.EXTERN_LEARN;
import static io.leanleaf.dataplane.rtnetlink.FdbEntry.MASTER;
import static io.leanleaf.dataplane.rtnetlink.FdbEntry.NDA_DST;
import static io.leanleaf.dataplane.rtnetlink.FdbEntry.NEW;
import static io.leanleaf.dataplane.rtnetlink.FdbEntry.NOARP;
import static io.leanleaf.dataplane.rtnetlink.FdbEntry.REACHABLE;
import static io.leanleaf.dataplane.rtnetlink.FdbEntry.SELF;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.netlink.Batch;
import io.leanleaf.dataplane.netlink.Errno;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.netlink.Netlink;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Requests on FDB entries: either look-ups, which {@link #read} runs, or changes, which {@link #write} runs. */
public final class FdbBatch {
    private static final int GET = 30;
    private static final int NDA_VNI = 7;

    private final Batch batch = new Batch();
    private final LongArrayList macs = new LongArrayList();
    private final BitSet deletions = new BitSet();

    /** Every entry on a link: those of its bridge, and its own. The time grows with the square of their number. */
    public static void dump(Netlink socket, int link, Consumer<FdbEntry> each) {
        Batch request = new Batch()
                .message(GET, Batch.DUMP)
                .putByte(Link.AF_BRIDGE)
                .putByte(0)
                .putShort(0);
        socket.dump(request.putInt(link).putInt(0).putInt(0), "FDB entries", m -> each.accept(FdbEntry.decode(m)));
    }

    public void findInTunnel(int vxlan, long mac) {
        request(GET, 0, vxlan, mac, 0, SELF);
    }

    /** Finds the MAC on any port of the bridge that {@code port} belongs to. */
    public void findInBridge(int port, long mac) {
        request(GET, 0, port, mac, 0, MASTER);
    }

    public void putRemote(int vxlan, long mac, IpAddress vtep, boolean replace) {
        remote(replace ? Batch.REPLACE : Batch.EXCLUSIVE, vxlan, mac).bytes(NDA_DST, vtep.toBytes());
    }

    /** The kernel will not replace the all-zero entry. */
    public void putRemote(int vxlan, long mac, int group, boolean replace) {
        remote(replace ? Batch.REPLACE : Batch.EXCLUSIVE, vxlan, mac).u32(FdbEntry.NDA_NH_ID, group);
    }

    public void deleteRemote(int vxlan, long mac) {
        request(DELETE, 0, vxlan, mac, 0, SELF);
    }

    /** Adds a destination to the all-zero entry. */
    public void addFlood(int vxlan, IpAddress vtep, Vni vni) {
        remote(Batch.APPEND, vxlan, 0).bytes(NDA_DST, vtep.toBytes()).u32(NDA_VNI, vni.value());
    }

    public void deleteFlood(int vxlan, IpAddress vtep, Vni vni) {
        request(DELETE, 0, vxlan, 0, 0, SELF).bytes(NDA_DST, vtep.toBytes()).u32(NDA_VNI, vni.value());
    }

    /** Points the bridge at its tunnel port. */
    public void putInBridge(int vxlan, long mac) {
        request(NEW, Batch.CREATE | Batch.REPLACE, vxlan, mac, REACHABLE, MASTER | EXTERN_LEARN);
    }

    public void putLocal(int port, long mac, boolean sticky) {
        int flags = sticky ? MASTER | FdbEntry.STICKY : MASTER;
        request(NEW, Batch.CREATE | Batch.REPLACE, port, mac, sticky ? NOARP : REACHABLE, flags);
    }

    /** Deletes the bridge's entry if it is on that port. */
    public void deleteInBridge(int port, long mac) {
        request(DELETE, 0, port, mac, 0, MASTER);
    }

    public int size() {
        return batch.size();
    }

    public long macOf(Failure failure) {
        return macs.getLong(failure.index());
    }

    /** The entry that each look-up found, or null. */
    public List<@Nullable FdbEntry> read(Netlink socket) {
        List<@Nullable FdbEntry> found = new ArrayList<>(Collections.<@Nullable FdbEntry>nCopies(size(), null));
        socket.query(batch, (answer, index) -> found.set(index, FdbEntry.decode(answer)));
        return found;
    }

    /** The changes that were refused. Deleting what is not there succeeds. */
    public List<Failure> write(Netlink socket) {
        List<Failure> failures = socket.execute(batch);
        failures.removeIf(failure -> failure.errno() == Errno.ENOENT && deletions.get(failure.index()));
        return failures;
    }

    /** NOARP keeps the entry while its device is down. */
    private Batch remote(int mode, int vxlan, long mac) {
        return request(NEW, Batch.CREATE | mode, vxlan, mac, REACHABLE | NOARP, SELF | EXTERN_LEARN);
    }

    private Batch request(int type, int mode, int link, long mac, int state, int flags) {
        deletions.set(size(), type == DELETE);
        macs.add(mac);
        batch.message(type, mode).putByte(Link.AF_BRIDGE).putByte(0).putShort(0).putInt(link);
        return batch.putShort(state).putByte(flags).putByte(0).bigEndian(FdbEntry.NDA_LLADDR, mac, MacAddress.LENGTH);
    }
}
