package io.leanleaf.speaker.output;

import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.RouteRefresh;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;

/** The changes to our own pulls that one reflector has not been told. A change and its inverse cancel out. */
final class PullRequests {
    private final LinkedHashMap<Pull, CpOrfEntry> due = new LinkedHashMap<>();

    /** Until the first refresh without DEFER, the reflector sends nothing, End-of-RIB included. */
    private boolean opened;

    void change(Pull pull, CpOrfEntry.Action action, int sequence) {
        CpOrfEntry waiting = due.remove(pull);
        if (waiting == null || waiting.action() == action) {
            due.put(pull, pull.toEntry(action, sequence));
        }
    }

    boolean isBehind() {
        return !opened || !due.isEmpty();
    }

    RouteRefresh next() {
        List<CpOrfEntry> entries = new ArrayList<>();
        while (entries.size() < CpOrfEntry.MAX_PER_MESSAGE && !due.isEmpty()) {
            entries.add(due.pollFirstEntry().getValue());
        }
        opened |= due.isEmpty();
        return entries.isEmpty() ? RouteRefresh.request(Family.EVPN) : RouteRefresh.pull(entries, !opened);
    }
}
