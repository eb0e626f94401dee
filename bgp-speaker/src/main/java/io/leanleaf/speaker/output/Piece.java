package io.leanleaf.speaker.output;

import io.leanleaf.speaker.table.Announcement;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Some whole UPDATEs of a block: routes of one type that are all due to the same peers. */
final class Piece {
    /** For withdrawals, any announcement with the source and targets that they had. */
    final Announcement path;

    final int routeType;
    final boolean sourceChanged;
    final boolean targetsChanged;
    final IntArrayList rows = new IntArrayList();
    final boolean withdraws;

    /** Where its bytes end in the block; they start where those of the piece before end. */
    int end;

    Piece(Announcement path, int routeType, boolean withdraws, boolean sourceChanged, boolean targetsChanged) {
        this.path = path;
        this.routeType = routeType;
        this.withdraws = withdraws;
        this.sourceChanged = sourceChanged;
        this.targetsChanged = targetsChanged;
    }
}
