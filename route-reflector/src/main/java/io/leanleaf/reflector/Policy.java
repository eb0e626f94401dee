package io.leanleaf.reflector;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.dataplane.SourceFilter;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.evpn.Verdict;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One VPN's rules on which sources may send, and the count of MACs that each PE has been granted. */
final class Policy {
    private static final IpPrefix LINK_LOCAL = IpPrefix.parse("fe80::/10");

    record Rules(List<VpnSettings.Pin> pins, boolean pinnedOnly, int macsPerPe) {
        static final Rules NONE = new Rules(List.of(), false, 0);

        static Rules of(@Nullable VpnSettings vpn) {
            return vpn == null ? NONE : new Rules(vpn.pins(), vpn.pinnedOnly(), vpn.macsPerPe());
        }
    }

    private final Rules rules;
    private final Map<MacAddress, VpnSettings.Pin> pins = new HashMap<>();
    private final Map<IpAddress, MacAddress> pinnedIps = new HashMap<>();

    /** For each PE, the number of admitted routes and claims of each MAC. Kept only under a limit. */
    private final Map<IpAddress, Long2IntOpenHashMap> granted = new HashMap<>();

    Policy(Rules rules) {
        this.rules = rules;
        for (VpnSettings.Pin pin : rules.pins()) {
            pins.put(pin.mac(), pin);
            pin.ips().forEach(ip -> pinnedIps.put(ip, pin.mac()));
        }
    }

    Rules rules() {
        return rules;
    }

    /** An admitted route counts towards its PE's limit until it is given to {@link #release}. */
    Verdict admit(HostRoute route) {
        Verdict verdict = byPins(route);
        if (verdict != Verdict.ADMITTED || rules.macsPerPe() == 0) {
            return verdict;
        }
        if (!hasRoomFor(route)) {
            return Verdict.TOO_MANY_MACS;
        }
        granted.computeIfAbsent(route.vtep(), _ -> new Long2IntOpenHashMap())
                .addTo(route.mac().bits(), 1);
        return Verdict.ADMITTED;
    }

    /** A pinned MAC is the operator's own choice, which others must not crowd out. */
    boolean hasRoomFor(HostRoute route) {
        return !isFull(route.vtep())
                || pins.containsKey(route.mac())
                || requireNonNull(granted.get(route.vtep()))
                        .containsKey(route.mac().bits());
    }

    void release(HostRoute route) {
        Long2IntOpenHashMap macs = granted.get(route.vtep());
        if (macs != null && macs.addTo(route.mac().bits(), -1) <= 1) {
            macs.remove(route.mac().bits());
            if (macs.isEmpty()) {
                granted.remove(route.vtep());
            }
        }
    }

    boolean isFull(IpAddress pe) {
        Long2IntOpenHashMap macs = granted.get(pe);
        return macs != null && macs.size() >= rules.macsPerPe();
    }

    private Verdict byPins(HostRoute route) {
        VpnSettings.Pin pin = pins.get(route.mac());
        if (pin == null && rules.pinnedOnly()) {
            return Verdict.NOT_PINNED;
        }
        if (pin != null && !pin.pe().equals(route.vtep())) {
            return Verdict.PINNED_TO_ANOTHER_PE;
        }
        if (pin != null && pin.port() != null && !pin.port().equals(route.port())) {
            return Verdict.PINNED_TO_ANOTHER_PORT;
        }
        IpAddress ip = route.ip();
        if (ip == null) {
            return Verdict.ADMITTED;
        }
        if (!pinnedIps.getOrDefault(ip, route.mac()).equals(route.mac())) {
            return Verdict.IP_PINNED_TO_ANOTHER_MAC;
        }
        boolean allowed = pin == null || pin.ips().isEmpty() || pin.ips().contains(ip) || LINK_LOCAL.contains(ip);
        return allowed ? Verdict.ADMITTED : Verdict.IP_NOT_PINNED;
    }

    /** The same rules for the relay, as far as a frame shows them. */
    SourceFilter filter() {
        return new SourceFilter(
                pins.values().stream().collect(Collectors.toMap(VpnSettings.Pin::mac, VpnSettings.Pin::pe)),
                rules.pinnedOnly(),
                pins.values().stream()
                        .filter(pin -> pin.port() != null)
                        .map(VpnSettings.Pin::mac)
                        .collect(Collectors.toSet()),
                granted.keySet().stream().filter(this::isFull).collect(Collectors.toSet()));
    }
}
