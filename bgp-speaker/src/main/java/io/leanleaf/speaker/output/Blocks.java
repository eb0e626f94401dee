package io.leanleaf.speaker.output;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.speaker.table.Announcement;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Encodes stretches of journal, and keeps the recent ones for other peers of the same dialect. */
final class Blocks {
    private static final int MAX_CACHED_BYTES = 24 << 20;
    private static final int OVERHEAD_PER_PIECE = 128;
    private static final int USUAL_ROUTE_BYTES = 40;
    private static final int USUAL_UPDATE_BYTES = 128;

    private record Key(Journal journal, Dialect dialect, int start) {}

    private record Audience(Object path, int routeType, boolean sourceChanged, boolean targetsChanged) {}

    private final RouteTable table;
    private final RouteWriter writer;
    private final LinkedHashMap<Key, Block> cache = new LinkedHashMap<>(16, 0.75f, true);
    private long cachedBytes;
    private long encoded;

    Blocks(RouteTable table, RouteWriter writer) {
        this.table = table;
        this.writer = writer;
    }

    /** The block is good until the next call. */
    Block at(Journal journal, Dialect dialect, int start) {
        Key key = new Key(journal, dialect, start);
        Block block = cache.get(key);
        if (block != null && block.version() == journal.version(start)) {
            return block;
        }
        if (block != null) {
            drop(requireNonNull(cache.remove(key)));
        }
        while (cachedBytes > MAX_CACHED_BYTES) {
            drop(cache.pollFirstEntry().getValue());
        }
        block = encode(journal, dialect, start);
        cache.put(key, block);
        cachedBytes += cost(block);
        return block;
    }

    void clear() {
        cache.values().forEach(this::drop);
        cache.clear();
    }

    /** How many blocks were ever encoded. */
    long encoded() {
        return encoded;
    }

    private void drop(Block block) {
        cachedBytes -= cost(block);
        block.bytes().release();
    }

    private static long cost(Block block) {
        return block.bytes().capacity() + (block.pieces().size() + 1L) * OVERHEAD_PER_PIECE;
    }

    private Block encode(Journal journal, Dialect dialect, int start) {
        encoded++;
        int end = Math.min(journal.end(), (start / Journal.PAGE + 1) * Journal.PAGE);
        List<Piece> pieces = sort(journal, start, end, dialect.options().addPath());
        int estimate = 0;
        for (Piece piece : pieces) {
            estimate += USUAL_UPDATE_BYTES + piece.rows.size() * USUAL_ROUTE_BYTES;
        }
        ByteBuf bytes = writer.buffer(estimate);
        UpdatePacker packer = new UpdatePacker(bytes, dialect.options());
        for (Piece piece : pieces) {
            if (piece.withdraws) {
                writer.withdraw(packer, piece.rows);
            } else {
                writer.announce(packer, piece.path, dialect, false, piece.rows);
            }
            piece.end = bytes.writerIndex();
        }
        return new Block(end, journal.version(start), pieces, bytes);
    }

    /** Groups the rows into pieces, withdrawals first. */
    private List<Piece> sort(Journal journal, int start, int end, boolean allPaths) {
        Map<Audience, Piece> withdrawals = new LinkedHashMap<>();
        Map<Audience, Piece> announcements = new LinkedHashMap<>();
        Piece piece = null;
        Shape lastShape = null;
        for (int position = start; position < end; position++) {
            int row = journal.at(position);
            if (row == RouteTable.NONE) {
                continue;
            }
            boolean withdraws = !table.isUsable(row);
            if (!allPaths && !table.isBest(row) && (!withdraws || writer.successorOf(row) != RouteTable.NONE)) {
                continue;
            }
            Shape shape = table.shape(row);
            if (piece == null
                    || shape != lastShape
                    || piece.withdraws != withdraws
                    || piece.sourceChanged != table.sourceChanged(row)
                    || piece.targetsChanged != table.targetsChanged(row)) {
                piece = pieceFor(row, withdraws, withdraws ? withdrawals : announcements);
                lastShape = shape;
            }
            piece.rows.add(row);
        }
        List<Piece> pieces = new ArrayList<>(withdrawals.values());
        pieces.addAll(announcements.values());
        return pieces;
    }

    private Piece pieceFor(int row, boolean withdraws, Map<Audience, Piece> pieces) {
        Announcement path = table.announcement(row);
        Audience audience = new Audience(
                withdraws
                        ? List.of(
                                path.source(), path.targets(), path.attributes().communities())
                        : path,
                table.shape(row).template().type(),
                table.sourceChanged(row),
                table.targetsChanged(row));
        return pieces.computeIfAbsent(
                audience,
                key -> new Piece(path, key.routeType(), withdraws, key.sourceChanged(), key.targetsChanged()));
    }
}
