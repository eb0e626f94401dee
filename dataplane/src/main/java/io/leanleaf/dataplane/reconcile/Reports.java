package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.KernelEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the writer has to tell, kept as the latest state per key until the reader takes it. Thread-safe. */
public final class Reports {
    /**
     * A VPN as the writer last left it. An index is 0 for a device that is missing.
     *
     * @param generation changes when the VPN is removed and stated again
     * @param ports the index of each access port
     */
    public record Vpn(
            long generation, @Nullable String problem, int tunnel, int probation, Map<String, Integer> ports) {}

    /** What changed. A VPN that was removed is empty. */
    public record News(Map<Vni, Optional<Vpn>> vpns, List<KernelEvent> events) {}

    private final Map<Vni, Vpn> current = new HashMap<>();
    private final Set<Vni> changed = new LinkedHashSet<>();
    private final Map<Vni, KernelEvent.Usage> usage = new HashMap<>();
    private long applied;
    private long reported;
    private Runnable wake = () -> {};

    public synchronized void onNews(Runnable action) {
        wake = action;
    }

    public synchronized @Nullable Vpn get(Vni vni) {
        return current.get(vni);
    }

    public synchronized void put(Vni vni, @Nullable Vpn vpn) {
        if (!Objects.equals(vpn, vpn == null ? current.remove(vni) : current.put(vni, vpn))) {
            changed.add(vni);
            wake.run();
        }
    }

    public synchronized void put(KernelEvent.Usage event) {
        usage.put(event.vni(), event);
        wake.run();
    }

    synchronized void applied(long token) {
        if (token > applied) {
            applied = token;
            wake.run();
        }
    }

    public synchronized News take() {
        Map<Vni, Optional<Vpn>> vpns = new LinkedHashMap<>();
        changed.forEach(vni -> vpns.put(vni, Optional.ofNullable(current.get(vni))));
        List<KernelEvent> events = new ArrayList<>(usage.values());
        if (applied > reported) {
            events.add(new KernelEvent.Applied(applied));
        }
        reported = applied;
        changed.clear();
        usage.clear();
        return new News(vpns, events);
    }
}
