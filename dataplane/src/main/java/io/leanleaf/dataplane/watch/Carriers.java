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
