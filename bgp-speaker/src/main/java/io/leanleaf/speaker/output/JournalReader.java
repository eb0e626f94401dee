package io.leanleaf.speaker.output;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** One peer's place in a journal. When its interest changes, it reads the journal again from the start. */
final class JournalReader {
    /** Past this many changes within one replay, all that is not wanted is withdrawn. */
    private static final int MAX_FORMER_INTERESTS = 8;

    private static final Interest EVERYTHING = new Interest(null, null);

    private final Journal journal;
    private final Outbox outbox;
    private Interest interest = Interest.NOTHING;

    /** What the peer may still hold routes of, until the replay is over. */
    private final List<Interest> former = new ArrayList<>();

    private int position;

    /** The peer has no use for withdrawals before this. */
    private int withdrawalsFrom;

    /** Before this, the peer is up to date with all that {@link #settled} covers. */
    private int settledUntil;

    private Interest settled = Interest.NOTHING;

    JournalReader(Journal journal, Outbox outbox) {
        this.journal = journal;
        this.outbox = outbox;
    }

    Outbox outbox() {
        return outbox;
    }

    /** Starts a replay, which sends what is newly wanted, or with {@code resend} all that is wanted. */
    void replay(Interest wanted, boolean resend) {
        if (isReading()) {
            boolean replaying = !former.isEmpty();
            withdrawalsFrom = needsWithdrawalsFrom();
            settled = resend || replaying ? Interest.NOTHING : interest;
            settledUntil = position;
            if (former.size() >= MAX_FORMER_INTERESTS) {
                former.clear();
                former.add(EVERYTHING);
            }
            former.add(interest);
        } else if (wanted.touches(journal.routeTypes())) {
            journal.readers().add(this);
            withdrawalsFrom = journal.end();
            settledUntil = 0;
        }
        interest = wanted;
        position = 0;
    }

    boolean isBehind() {
        return position < journal.end() && isReading();
    }

    /** Sends the peer its share of the next block. */
    void read(Blocks blocks) {
        Block block = blocks.at(journal, outbox.dialect(), position);
        int runStart = 0;
        int offset = 0;
        List<Piece> pieces = block.pieces();
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            if (!takes(piece, block.end())) {
                outbox.send(block.bytes(), runStart, offset);
                runStart = piece.end;
            }
            offset = piece.end;
        }
        outbox.send(block.bytes(), runStart, offset);
        position = block.end();
    }

    /** Ends the replay, if it has reached the end. */
    void finishReplay() {
        if (!former.isEmpty() && !isBehind()) {
            former.clear();
            if (!interest.touches(journal.routeTypes())) {
                close();
            }
        }
    }

    private boolean takes(Piece piece, int blockEnd) {
        boolean covered = interest.covers(piece.path, piece.routeType);
        boolean allowed = outbox.allows(piece.path);
        boolean mayHold =
                piece.targetsChanged || ((allowed || piece.sourceChanged) && (covered || formerlyCovered(piece)));
        if (piece.withdraws) {
            return mayHold && blockEnd > withdrawalsFrom;
        }
        if (covered && allowed) {
            return blockEnd > settledUntil || !settled.covers(piece.path, piece.routeType);
        }
        if (mayHold && (blockEnd > withdrawalsFrom || !former.isEmpty())) {
            piece.rows.forEach((int row) -> outbox.picks().assumeSent(row));
        }
        return false;
    }

    private boolean formerlyCovered(Piece piece) {
        for (int i = 0; i < former.size(); i++) {
            if (former.get(i).covers(piece.path, piece.routeType)) {
                return true;
            }
        }
        return false;
    }

    int needsWithdrawalsFrom() {
        return Math.max(position, withdrawalsFrom);
    }

    int lag() {
        return journal.end() - needsWithdrawalsFrom();
    }

    void renumber(IntUnaryOperator newPosition) {
        position = newPosition.applyAsInt(position);
        withdrawalsFrom = newPosition.applyAsInt(withdrawalsFrom);
        settledUntil = newPosition.applyAsInt(settledUntil);
    }

    void close() {
        journal.readers().remove(this);
    }

    boolean isReading() {
        return journal.readers().contains(this);
    }
}
