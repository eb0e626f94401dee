package io.leanleaf.pe.cache;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.pe.vpn.VpnContext;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.runtime.RemoteEntries;
import io.leanleaf.speaker.evpn.HostRoute;
import io.leanleaf.speaker.time.Timers;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The remote MACs in the kernel. A lean PE installs those that its hosts send to, up to a limit; a complete one installs
 * all. A MAC takes a place only once it has a route, so made-up destinations evict nothing.
 */
public final class MacCache {
    /** An entry used more recently than this is a live flow, and is not evicted for room. */
    private static final Duration LIVE = Duration.ofSeconds(1);

    /** How long a MAC stays subscribed with no route, as in the middle of a move, or with no room. */
    private static final Duration WAIT = Duration.ofSeconds(5);

    private static final Duration SLOWEST_POLL = Duration.ofSeconds(30);
    private static final Duration FASTEST_POLL = Duration.ofMillis(200);
    private static final Duration POLL_TIME_PER_ENTRY = Duration.ofNanos(100_000);
    private static final int MAX_WAITING_FOR_ROOM = 1024;

    private final VpnContext context;
    private final RemoteEntries entries;
    private final Predicate<MacAddress> isLocal;
    private final Lookups lookups;
    private final Timers.Timer idlePoll;
    private final Timers.Timer roomPoll;

    /** When each installed MAC was last known to be used. */
    private final Long2LongOpenHashMap installed = new Long2LongOpenHashMap();

    // Since when each has been waiting, oldest first.
    private final LinkedHashMap<MacAddress, Long> awaitingRoom = new LinkedHashMap<>();
    private final LinkedHashMap<MacAddress, Long> awaitingReturn = new LinkedHashMap<>();

    /** The MACs that this cache has a pull for. */
    private final LongSet pulled = new LongOpenHashSet();

    private boolean complete;

    public MacCache(VpnContext context, RemoteEntries entries, Predicate<MacAddress> isLocal) {
        this.context = context;
        this.entries = entries;
        this.isLocal = isLocal;
        this.lookups = new Lookups(context, this::lookUp, this::release);
        this.idlePoll = context.timer(this::poll);
        this.roomPoll = context.timer(this::poll);
    }

    /** Asks again for what an earlier process had installed. The entries forward meanwhile. */
    public void adopt(List<MacAddress> macs) {
        for (MacAddress mac : macs.subList(0, complete ? 0 : Math.min(macs.size(), table().limit()))) {
            installed.put(mac.bits(), context.timers().now());
            subscribe(mac);
        }
        schedulePolls();
    }

    /** Drops the adopted MACs that have no route. */
    public void recovered() {
        macs(installed.keySet())
                .filter(mac -> context.routes().winner(mac) == null)
                .forEach(this::drop);
    }

    public void configure() {
        context.plane().reportMisses(context.vni(), !complete && table().limit() > 0);
        context.pullWholeTable(this, complete || table().mode() == Settings.Mode.CONVERSATIONAL);
        if (!complete) {
            macs(installed.keySet()).forEach(this::subscribe);
            leastRecentlyUsed()
                    .limit(Math.max(0, installed.size() - table().limit()))
                    .toList()
                    .forEach(mac -> evict(mac, "limit"));
            idlePoll.cancel();
            schedulePolls();
        }
    }

    void setComplete(boolean value) {
        if (complete == value) {
            return;
        }
        complete = value;
        if (value) {
            lookups.clear();
            awaitingRoom.clear();
            awaitingReturn.clear();
            context.chore(context.routes().macs().toList().iterator(), () -> complete, this::macChanged);
        } else {
            // The flows in use miss again, and are pulled one by one.
            macs(installed.keySet()).forEach(this::drop);
            installed.trim();
        }
        configure();
        if (value) {
            macs(pulled).forEach(this::release);
        }
    }

    public void miss(String port, MacAddress mac) {
        if (complete || !mac.isHost() || isLocal.test(mac) || isHeld(mac) || lookups.isOpen(mac)) {
            return;
        }
        context.count(Metric.MISSES);
        context.publish(NodeEvent.Kind.UNKNOWN_DESTINATION, mac, null, () -> "from port " + port);
        if (hasRoom() || mayWaitForRoom()) {
            lookups.add(port, mac);
        } else {
            context.count(Metric.PULLS, "skipped");
        }
    }

    private void lookUp(MacAddress mac) {
        subscribe(mac);
        if (context.routes().winner(mac) != null) {
            macChanged(mac);
        }
    }

    /** The MAC's routes changed, or it came to or left this PE. */
    public void macChanged(MacAddress mac) {
        boolean asked = lookups.isOpen(mac);
        if (!complete && !asked && !isHeld(mac)) {
            return;
        }
        boolean local = isLocal.test(mac);
        HostRoute winner = local ? null : context.routes().winner(mac);
        if (winner == null) {
            vanished(mac);
            return;
        }
        awaitingReturn.remove(mac);
        if (complete || isInstalled(mac) || hasRoom()) {
            install(winner);
        } else if (awaitingRoom.containsKey(mac) || mayWaitForRoom()) {
            awaitingRoom.putIfAbsent(mac, context.timers().now());
        } else {
            release(mac);
        }
        if (asked) {
            lookups.answered(mac);
        }
        schedulePolls();
    }

    private void vanished(MacAddress mac) {
        if (!isInstalled(mac)) {
            return;
        }
        installed.remove(mac.bits());
        entries.remove(mac);
        if (!complete) {
            awaitingReturn.putLast(mac, context.timers().now());
            if (awaitingReturn.size() > table().limit()) {
                release(awaitingReturn.pollFirstEntry().getKey());
            }
            schedulePolls();
        }
    }

    private void install(HostRoute winner) {
        MacAddress mac = winner.mac();
        entries.put(winner);
        if (!isInstalled(mac)) {
            awaitingRoom.remove(mac);
            installed.put(mac.bits(), context.timers().now());
            context.publish(NodeEvent.Kind.MAC_INSTALLED, mac, null, () -> "at " + winner.vtep());
        }
    }

    private void poll() {
        expire(awaitingRoom);
        expire(awaitingReturn);
        if (!complete && !installed.isEmpty() && (!awaitingRoom.isEmpty() || !idlePoll.isRunning())) {
            context.plane().pollUsage(context.vni());
        } else {
            fillRoom();
        }
        schedulePolls();
    }

    private void expire(SequencedMap<MacAddress, Long> waiting) {
        while (!waiting.isEmpty()
                && context.timers().elapsed(waiting.firstEntry().getValue(), WAIT)) {
            release(waiting.pollFirstEntry().getKey());
        }
    }

    private void schedulePolls() {
        if (complete) {
            return;
        }
        if (!installed.isEmpty()) {
            idlePoll.startIfIdle(
                    Collections.min(List.of(SLOWEST_POLL, table().idleTime().dividedBy(4))));
        }
        if (!awaitingRoom.isEmpty() || !awaitingReturn.isEmpty()) {
            roomPoll.startIfIdle(FASTEST_POLL.plus(POLL_TIME_PER_ENTRY.multipliedBy(installed.size())));
        }
    }

    public void usage(Map<MacAddress, Duration> idle) {
        if (complete) {
            return;
        }
        long now = context.timers().now();
        idle.forEach((mac, time) -> installed.replace(mac.bits(), now - time.toNanos()));
        int wanted = installed.size() + awaitingRoom.size() - table().limit();
        for (MacAddress mac : leastRecentlyUsed().toList()) {
            long lastUsed = installed.get(mac.bits());
            if (context.timers().elapsed(lastUsed, table().idleTime())) {
                evict(mac, "idle");
            } else if (wanted > 0 && context.timers().elapsed(lastUsed, LIVE)) {
                evict(mac, "limit");
            } else {
                break;
            }
            wanted--;
        }
        fillRoom();
    }

    private void fillRoom() {
        while (hasRoom() && !awaitingRoom.isEmpty()) {
            MacAddress mac = awaitingRoom.pollLastEntry().getKey();
            HostRoute winner = isLocal.test(mac) ? null : context.routes().winner(mac);
            if (winner == null) {
                release(mac);
            } else {
                install(winner);
            }
        }
    }

    private Stream<MacAddress> leastRecentlyUsed() {
        long now = context.timers().now();
        return installed.long2LongEntrySet().stream()
                .sorted(Comparator.comparingLong(entry -> entry.getLongValue() - now))
                .map((Long2LongMap.Entry entry) -> new MacAddress(entry.getLongKey()));
    }

    private void evict(MacAddress mac, String reason) {
        drop(mac);
        context.count(Metric.EVICTIONS, reason);
        context.publish(NodeEvent.Kind.MAC_EVICTED, mac, null, () -> reason);
    }

    private void drop(MacAddress mac) {
        installed.remove(mac.bits());
        entries.remove(mac);
        release(mac);
    }

    private void subscribe(MacAddress mac) {
        if (table().mode() == Settings.Mode.ON_DEMAND && pulled.add(mac.bits())) {
            context.pull(mac);
        }
    }

    private void release(MacAddress mac) {
        if ((complete || !isHeld(mac)) && pulled.remove(mac.bits())) {
            context.unpull(mac);
        }
    }

    private boolean isHeld(MacAddress mac) {
        return isInstalled(mac) || awaitingRoom.containsKey(mac) || awaitingReturn.containsKey(mac);
    }

    private boolean hasRoom() {
        return installed.size() < table().limit();
    }

    private boolean mayWaitForRoom() {
        return awaitingRoom.size() < Math.min(table().limit(), MAX_WAITING_FOR_ROOM);
    }

    private static Stream<MacAddress> macs(LongSet set) {
        return Arrays.stream(set.toLongArray()).mapToObj(MacAddress::new);
    }

    private Settings.MacTable table() {
        return context.settings().macTable();
    }

    public boolean isInstalled(MacAddress mac) {
        return installed.containsKey(mac.bits());
    }

    public int size() {
        return installed.size();
    }

    public boolean isComplete() {
        return complete;
    }
}
