package io.leanleaf.speaker.output;

import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import io.netty.buffer.ByteBuf;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.LinkedHashMap;
import java.util.Map;

/** The single routes that one peer holds or is due. Each is held in the table while it is listed here. */
final class Picks {
    private static final int SENT = 1;
    private static final int QUEUED = 2;
    private static final int CHANGED = 4;

    /** The route was there before the peer's own route that it rivals. */
    private static final int INCUMBENT = 8;

    /** Above the flags is the version that was sent: a path may change unreported between losing and regaining a wish. */
    private static final int VERSION_SHIFT = 4;

    private static final int ROWS_PER_BATCH = 1024;
    private static final int USUAL_BYTES_PER_ROW = 128;

    private record Group(Announcement path, boolean incumbent) {}

    private final RouteTable table;
    private final RouteWriter writer;
    private final Outbox outbox;
    private final Int2IntOpenHashMap states = new Int2IntOpenHashMap();
    private final IntArrayFIFOQueue queue = new IntArrayFIFOQueue();

    Picks(RouteTable table, RouteWriter writer, Outbox outbox) {
        this.table = table;
        this.writer = writer;
        this.outbox = outbox;
    }

    /** The path changed: it is sent again if it is wanted, and withdrawn if it no longer is. */
    void changed(int row) {
        enqueue(row, CHANGED, INCUMBENT);
    }

    /** The peer's wish for the path may have changed. */
    void review(int row) {
        enqueue(row, 0, 0);
    }

    /** The peer has just advertised a rival of this path. */
    void reviewIncumbent(int row) {
        enqueue(row, (states.get(row) & (SENT | CHANGED)) == 0 ? INCUMBENT : 0, 0);
    }

    /** The peer may have had some version of the route from the journal, which no longer sends it. */
    void assumeSent(int row) {
        enqueue(row, SENT | CHANGED, INCUMBENT);
    }

    void resendAll() {
        for (int row : states.keySet().toIntArray()) {
            enqueue(row, CHANGED, 0);
        }
    }

    private void enqueue(int row, int set, int clear) {
        int state = states.get(row);
        if (state == 0) {
            table.hold(row);
        }
        if ((state & QUEUED) == 0) {
            queue.enqueue(row);
            outbox.wake();
        }
        states.put(row, (state & ~clear) | set | QUEUED);
    }

    boolean isBehind() {
        return !queue.isEmpty();
    }

    void writeBatch() {
        IntArrayList withdrawn = new IntArrayList();
        IntArrayList forgotten = new IntArrayList();
        Map<Group, IntList> announced = new LinkedHashMap<>();
        int taken = 0;
        for (; taken < ROWS_PER_BATCH && !queue.isEmpty(); taken++) {
            int row = queue.dequeueInt();
            int state = states.get(row);
            if (outbox.isPicked(row)) {
                int upToDate = table.version(row) << VERSION_SHIFT | SENT;
                states.put(row, upToDate);
                if ((state & ~(QUEUED | INCUMBENT)) != upToDate) {
                    Group group = new Group(table.announcement(row), (state & INCUMBENT) != 0);
                    announced.computeIfAbsent(group, _ -> new IntArrayList()).add(row);
                }
            } else {
                states.remove(row);
                forgotten.add(row);
                if ((state & SENT) != 0 && !outbox.getsFromJournal(row) && !isSuperseded(row)) {
                    withdrawn.add(row);
                }
            }
        }
        if (!withdrawn.isEmpty() || !announced.isEmpty()) {
            write(withdrawn, announced, taken);
        }
        forgotten.forEach((int row) -> table.release(row));
    }

    /** Whether another path of the route goes to the peer, which a withdrawal would take away. */
    private boolean isSuperseded(int row) {
        int successor = outbox.dialect().options().addPath() ? RouteTable.NONE : writer.successorOf(row);
        if (successor == RouteTable.NONE || !(outbox.isPicked(successor) || outbox.getsFromJournal(successor))) {
            return false;
        }
        // Should the successor go before it is sent, the peer is still owed a withdrawal.
        enqueue(successor, (states.get(successor) & SENT) == 0 ? SENT | CHANGED : 0, 0);
        return true;
    }

    private void write(IntList withdrawn, Map<Group, IntList> announced, int rows) {
        ByteBuf bytes = writer.buffer(rows * USUAL_BYTES_PER_ROW);
        UpdatePacker packer = new UpdatePacker(bytes, outbox.dialect().options());
        if (!withdrawn.isEmpty()) {
            writer.withdraw(packer, withdrawn);
        }
        announced.forEach((group, members) ->
                writer.announce(packer, group.path(), outbox.dialect(), group.incumbent(), members));
        outbox.send(bytes, 0, bytes.writerIndex());
        bytes.release();
    }

    void close() {
        states.keySet().forEach((int row) -> table.release(row));
        states.clear();
        queue.clear();
    }
}
