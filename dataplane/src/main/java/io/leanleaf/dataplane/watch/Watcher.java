package io.leanleaf.dataplane.watch;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.netlink.Message;
import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.nft.LoggedFrame;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.reconcile.Reconciler;
import io.leanleaf.dataplane.reconcile.Reports;
import io.leanleaf.dataplane.rtnetlink.FdbBatch;
import io.leanleaf.dataplane.rtnetlink.FdbEntry;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rtnetlink.Links;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Turns notifications and the writer's reports into events, in an order that makes sense. For the reader alone. */
public final class Watcher {
    /** Bounds a batch of events, so that a carrier's loss waits behind few others. */
    private static final int BATCH = 1024;
    /** A burst of entries may be the first sign of a lost carrier, so its start is passed on at once. */
    private static final int FIRST_BATCH = 8;

    /** A listing of more entries takes several calls, and may skip some if others are deleted between them. */
    private static final int SAFE_LISTING = 100;

    private static final int MAX_RELISTINGS = 3;

    private final Subscriptions sockets;
    private final Links links;
    private final Reconciler plane;
    private final boolean edge;
    private final IpAddress vtep;
    private final List<KernelEvent> events = new ArrayList<>();
    private final Topology topology = new Topology(events::add);
    private final Carriers carriers;
    private final Set<Vni> unlisted = new LinkedHashSet<>();
    private final Set<Vni> justListed = new HashSet<>();
    private int relistings;
    private boolean linksKnown;
    private boolean entriesFlow;

    public Watcher(Subscriptions sockets, Reconciler plane, IpAddress vtep) {
        this.sockets = sockets;
        this.plane = plane;
        this.vtep = vtep;
        links = new Links(sockets.requests);
        edge = plane instanceof EdgePlane;
        carriers = new Carriers(edge ? events::add : _ -> {}, name -> {
            plane.linkChanged(name);
            plane.commit();
        });
    }

    public List<Netlink> sockets() {
        return sockets.notifying();
    }

    /** The events since the last call; often none. */
    public List<KernelEvent> poll() {
        // Frames and entries are taken first, so that the news of links and ports is at least as recent.
        List<Message> frames = sockets.frames.poll(BATCH);
        List<Message> entries = sockets.entries.poll(entriesFlow ? BATCH : FIRST_BATCH);
        entriesFlow = !entries.isEmpty();
        readLinks();
        findCauseOfDeletions(entries);
        Reports.News news = plane.reports.take();
        List<Topology.Port> joined = new ArrayList<>();
        topology.update(news.vpns(), unlisted::add, joined::add);
        entries.forEach(this::entryChanged);
        if (overran(sockets.entries)) {
            plane.doubt(Reconciler.Doubt.ENTRIES);
            unlisted.addAll(topology.vnis());
        }
        joined.stream().filter(port -> !unlisted.contains(port.vni())).forEach(port -> events.addAll(list(port)));
        listVpns();
        for (Message message : frames) {
            LoggedFrame frame = LoggedFrame.decode(message);
            KernelEvent event = frame == null ? null : LoggedEvents.of(frame, topology, vtep);
            if (event != null) {
                events.add(event);
            }
        }
        if (sockets.frames.takeOverrun()) {
            plane.ledger.add(KernelCounter.NETLINK_OVERRUNS, 1);
        }
        events.addAll(news.events());
        readRulesAndNextHops();
        List<KernelEvent> batch = List.copyOf(events);
        events.clear();
        return batch;
    }

    /** Forgets what it knew of the kernel, after a {@link #poll} that failed half way. */
    public void distrust() {
        linksKnown = false;
        unlisted.addAll(topology.vnis());
    }

    /**
     * A port that loses its carrier has its entries deleted before the loss is announced, which takes about a microsecond
     * each. The daemon must hear the one cause ahead of its many effects, and need not wait for the last of them.
     */
    private void findCauseOfDeletions(List<Message> entries) {
        for (Message message : entries) {
            Topology.Port port = message.type() == FdbEntry.DELETE ? topology.port(FdbEntry.linkOf(message)) : null;
            if (port == null) {
                continue;
            }
            if (sockets.requests.isStopped(port.name())) {
                carriers.lost(port.index());
            } else {
                // This waits for whatever else the kernel is doing to the port, such as taking it off its bridge.
                links.find(port.index());
                readLinks();
            }
            return;
        }
    }

    private void readLinks() {
        for (Message message : sockets.links.poll(BATCH)) {
            // The bridge family repeats the news, and calls leaving a bridge a deletion.
            if (message.u8(0) == Link.AF_BRIDGE) {
                plane.linkChanged(Link.decode(message).name());
                plane.commit();
            } else if (message.type() == Link.NEW) {
                carriers.update(Link.decode(message));
            } else if (message.type() == Link.DELETE) {
                carriers.remove(Link.decode(message).index());
            }
        }
        if (overran(sockets.links) || !linksKnown) {
            sockets.links.discard();
            carriers.replaceAll(links.all());
            linksKnown = true;
        }
    }

    private void entryChanged(Message message) {
        FdbEntry entry = FdbEntry.decode(message);
        boolean deleted = message.type() == FdbEntry.DELETE;
        if (deleted && !justListed.isEmpty()) {
            unlisted.addAll(justListed);
        }
        Vni vni = topology.vpnOfTunnel(entry.link());
        Topology.Port port = topology.port(entry.link());
        if (vni != null) {
            if (entry.mac() == 0 && deleted) {
                plane.defaultDeleted(vni, entry.vtep());
                plane.commit();
            } else if (plane.macs.recheck(vni, entry.mac(), entry.isSelf())) {
                plane.commit();
            }
        } else if (port != null && isLocalHost(entry) && !unlisted.contains(port.vni())) {
            if (!deleted) {
                events.add(learnt(port, entry));
            } else if (entry.isStatic() || carriers.isUp(port.index())) {
                events.add(new KernelEvent.MacGone(port.vni(), port.name(), new MacAddress(entry.mac())));
            }
            // The local entry may have stood in the way of a remote one.
            if (deleted && plane.macs.recheck(port.vni(), entry.mac(), false)) {
                plane.commit();
            }
        }
    }

    private void listVpns() {
        relistings = justListed.isEmpty() ? 0 : relistings + 1;
        justListed.clear();
        for (Vni vni : edge ? unlisted : Set.<Vni>of()) {
            List<KernelEvent.MacLearnt> macs = topology.portsOf(vni).stream()
                    .flatMap(port -> list(port).stream())
                    .toList();
            events.add(new KernelEvent.LocalMacs(vni, macs));
            if (macs.size() > SAFE_LISTING && relistings < MAX_RELISTINGS) {
                justListed.add(vni);
            }
        }
        unlisted.clear();
    }

    private List<KernelEvent.MacLearnt> list(Topology.Port port) {
        List<KernelEvent.MacLearnt> macs = new ArrayList<>();
        FdbBatch.dump(sockets.requests, port.index(), entry -> {
            if (isLocalHost(entry)) {
                macs.add(learnt(port, entry));
            }
        });
        return macs;
    }

    private void readRulesAndNextHops() {
        boolean rulesChanged = sockets.rules.poll(BATCH).stream().anyMatch(Nftables::concernsUs);
        if (overran(sockets.rules) || rulesChanged) {
            plane.doubt(Reconciler.Doubt.RULES);
        }
        boolean nextHopsChanged = !sockets.nextHops.poll(BATCH).isEmpty();
        if (overran(sockets.nextHops) || nextHopsChanged) {
            plane.doubt(Reconciler.Doubt.NEXT_HOPS);
        }
    }

    private boolean overran(Netlink socket) {
        boolean overran = socket.takeOverrun();
        if (overran) {
            socket.discard();
            plane.ledger.add(KernelCounter.NETLINK_OVERRUNS, 1);
        }
        return overran;
    }

    private static boolean isLocalHost(FdbEntry entry) {
        return entry.master() != 0 && !entry.isSelf() && !entry.isPermanent() && new MacAddress(entry.mac()).isHost();
    }

    private static KernelEvent.MacLearnt learnt(Topology.Port port, FdbEntry entry) {
        return new KernelEvent.MacLearnt(port.vni(), port.name(), new MacAddress(entry.mac()), entry.isStatic());
    }
}
