package io.leanleaf.reflector;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.service.node.Rows;
import io.leanleaf.speaker.evpn.HostRoute;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last moves of the hosts that moved most recently, in all VPNs. */
final class MoveHistory {
    private static final int MAX_HOSTS = 65_536;
    private static final int MAX_MOVES_PER_HOST = 8;

    private record Host(Vni vni, MacAddress mac) {}

    private final InstantSource clock;
    private final LinkedHashMap<Host, List<Rows.Move>> moves = new LinkedHashMap<>();

    /** A host often leaves one place before it shows up at the next. */
    private final LinkedHashMap<Host, Stay> departed = new LinkedHashMap<>();

    private final Map<PathAttributes, Stay> ofThisSecond = new HashMap<>();
    private long second;

    MoveHistory(InstantSource clock) {
        this.clock = clock;
    }

    Stay stayFromNow(HostRoute route) {
        long now = clock.millis() / 1000;
        if (now != second) {
            second = now;
            ofThisSecond.clear();
        }
        return ofThisSecond.computeIfAbsent(
                route.attributes(), _ -> new Stay(route.vtep(), route.port(), Instant.ofEpochSecond(now)));
    }

    void left(Vni vni, MacAddress mac, Stay last) {
        departed.putLast(new Host(vni, mac), last);
        if (departed.size() > MAX_HOSTS) {
            departed.pollFirstEntry();
        }
    }

    /** Records a move, if this is one, and returns where from. */
    @Nullable
    Stay arrived(Vni vni, MacAddress mac, @Nullable Stay before, Stay now) {
        Host key = new Host(vni, mac);
        Stay from = before != null || departed.isEmpty() ? before : departed.remove(key);
        if (from == null || from.isAtSamePlaceAs(now)) {
            return null;
        }
        List<Rows.Move> ofHost = new ArrayList<>(moves(vni, mac));
        ofHost.add(new Rows.Move(
                clock.instant(), from.pe().toString(), from.port(), now.pe().toString(), now.port()));
        moves.putLast(key, List.copyOf(ofHost.subList(Math.max(0, ofHost.size() - MAX_MOVES_PER_HOST), ofHost.size())));
        if (moves.size() > MAX_HOSTS) {
            moves.pollFirstEntry();
        }
        return from;
    }

    /** The oldest first. */
    List<Rows.Move> moves(Vni vni, MacAddress mac) {
        return moves.getOrDefault(new Host(vni, mac), List.of());
    }
}
