package io.leanleaf.reflector;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.SharedValueMap;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.speaker.evpn.HostRoute;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The PE and port of each MAC of one VPN. */
final class Locations {
    private final Vni vni;
    private final MoveHistory history;
    private final Telemetry telemetry;
    private final Supplier<String> vpn;
    private final SharedValueMap<Stay> stays = new SharedValueMap<>();

    Locations(Vni vni, MoveHistory history, Telemetry telemetry, Supplier<String> vpn) {
        this.vni = vni;
        this.history = history;
        this.telemetry = telemetry;
        this.vpn = vpn;
    }

    void found(HostRoute winner) {
        MacAddress mac = winner.mac();
        Stay now = history.stayFromNow(winner);
        Stay before = stays.get(mac.bits());
        if (before != null && before.isAtSamePlaceAs(now)) {
            return;
        }
        stays.put(mac.bits(), now);
        telemetry.count(Metric.NEW_SOURCES, vpn.get());
        publish(NodeEvent.Kind.NEW_SOURCE, mac, now, now::place);
        Stay from = history.arrived(vni, mac, before, now);
        if (from != null) {
            publish(NodeEvent.Kind.MOVE, mac, now, () -> "from " + from.place() + " to " + now.place());
        }
    }

    /** Returns whether the MAC had a location. */
    boolean lost(MacAddress mac) {
        Stay last = stays.remove(mac.bits());
        if (last != null) {
            history.left(vni, mac, last);
        }
        return last != null;
    }

    private void publish(NodeEvent.Kind kind, MacAddress mac, Stay stay, Supplier<String> detail) {
        telemetry.publish(() -> new NodeEvent(kind, vpn.get(), stay.pe().toString(), mac, null, detail.get()));
    }

    @Nullable
    Instant since(MacAddress mac) {
        Stay stay = stays.get(mac.bits());
        return stay == null ? null : stay.since();
    }

    List<Rows.Move> moves(MacAddress mac) {
        return history.moves(vni, mac);
    }

    int size() {
        return stays.size();
    }
}
