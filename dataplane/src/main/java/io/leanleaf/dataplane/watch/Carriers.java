package io.leanleaf.dataplane.watch;

import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.rtnetlink.Link;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The name and carrier of each link, as last reported. */
final class Carriers {
    private record State(String name, boolean up) {}

    private final Map<Integer, State> links = new HashMap<>();
    private final Consumer<KernelEvent> events;
    private final Consumer<String> changed;

    /** @param changed told each name that may now mean something else */
    Carriers(Consumer<KernelEvent> events, Consumer<String> changed) {
        this.events = events;
        this.changed = changed;
    }

    void update(Link link) {
        State now = new State(link.name(), link.hasCarrier());
        State before = links.get(link.index());
        if (before != null && !before.name().equals(now.name())) {
            remove(link.index());
        }
        if (!now.equals(links.put(link.index(), now))) {
            events.accept(new KernelEvent.Carrier(now.name(), now.up()));
        }
        changed.accept(now.name());
    }

    /** Takes the carrier from a link ahead of the kernel's announcement. */
    void lost(int index) {
        State before = links.get(index);
        if (before != null && before.up()) {
            links.put(index, new State(before.name(), false));
            events.accept(new KernelEvent.Carrier(before.name(), false));
        }
    }

    boolean isUp(int index) {
        State state = links.get(index);
        return state != null && state.up();
    }

    void remove(int index) {
        State before = links.remove(index);
        if (before != null) {
            events.accept(new KernelEvent.Carrier(before.name(), false));
            changed.accept(before.name());
        }
    }

    void replaceAll(List<Link> all) {
        Set<Integer> gone = new HashSet<>(links.keySet());
        all.forEach(link -> gone.remove(link.index()));
        gone.forEach(this::remove);
        all.forEach(this::update);
    }
}
