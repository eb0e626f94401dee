package io.leanleaf.speaker;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.speaker.output.ExportRules;
import io.leanleaf.speaker.output.Output;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Throttle;
import io.leanleaf.speaker.time.Timers;
import io.netty.buffer.ByteBufAllocator;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The peers, their route table and their output. */
public final class Speaker {
    private static final Logger LOG = LoggerFactory.getLogger(Speaker.class);

    /** Unread withdrawals beyond the table's size and this cost the slowest peer its session. */
    private static final int TOMBSTONE_ALLOWANCE = 1_000_000;

    final SpeakerSettings settings;
    final Timers timers;
    final Network network;
    final Output output;
    final Throttle throttle;
    SpeakerListener listener = new SpeakerListener() {};
    PeerLimits limits = new PeerLimits(0, 0, 0);

    private final RouteTable table = new RouteTable();
    private final Source local;
    private final Map<IpAddress, Peer> peers = new TreeMap<>();
    private List<Neighbor> neighbors = List.of();
    private int mostPaths;

    public Speaker(SpeakerSettings settings, Timers timers, Network network, ByteBufAllocator allocator) {
        this.settings = settings;
        this.timers = timers;
        this.network = network;
        this.throttle = new Throttle(timers);
        this.local = new Source(settings.routerId(), Source.Kind.LOCAL);
        this.output = new Output(
                table, new ExportRules(settings.asn(), settings.clusterId(), settings.reflects()), timers, allocator);
    }

    public void setListener(SpeakerListener listener) {
        this.listener = listener;
    }

    /** Sets who may be a peer. Sessions that this does not touch go on. */
    public void configure(List<Neighbor> newNeighbors, PeerLimits newLimits) {
        neighbors = List.copyOf(newNeighbors);
        limits = newLimits;
        for (Peer peer : List.copyOf(peers.values())) {
            peer.reconfigure(neighborOf(peer.address()));
        }
        for (Neighbor neighbor : neighbors) {
            IpAddress address = neighbor.range().address();
            if (neighbor.dialled() && !peers.containsKey(address)) {
                Peer peer = new Peer(this, address, neighbor);
                peers.put(address, peer);
                peer.dial();
            }
        }
    }

    /** Takes an incoming connection, or closes it and returns null. */
    public @Nullable Session accept(Transport transport) {
        IpAddress address = transport.remoteAddress();
        Neighbor neighbor = neighborOf(address);
        if (neighbor == null) {
            if (throttle.allows("stranger", address)) {
                LOG.warn("Refused a connection from {}: it is not in leanleaf.bgp.clients or peers", address);
            }
            return reject(transport, Notification.CONNECTION_REJECTED);
        }
        if (!peers.containsKey(address) && peers.size() >= limits.clients()) {
            limitHit(PeerLimits.Kind.CLIENTS, address, "refused: leanleaf.limits.clients is " + limits.clients());
            return reject(transport, Notification.OUT_OF_RESOURCES);
        }
        return peers.computeIfAbsent(address, _ -> new Peer(this, address, neighbor))
                .accept(transport);
    }

    private static @Nullable Session reject(Transport transport, int subcode) {
        transport.send(Notification.of(Notification.CEASE, subcode));
        transport.close();
        return null;
    }

    private @Nullable Neighbor neighborOf(IpAddress address) {
        return neighbors.stream()
                .filter(neighbor -> neighbor.range().contains(address))
                .max(Comparator.comparingInt(neighbor -> neighbor.range().length()))
                .orElse(null);
    }

    /** BFD says that the peer cannot be reached. */
    public void pathFailed(IpAddress address) {
        Peer peer = peers.get(address);
        if (peer != null) {
            peer.abort(Notification.BFD_DOWN, "BFD found it unreachable");
        }
    }

    public void originate(EvpnRoute route, PathAttributes attributes) {
        table.announce(local, route, 0, attributes);
    }

    public void retract(EvpnRoute route) {
        table.withdraw(local, route, 0);
    }

    /** Sends what is due. Returns whether more could go at once. */
    public boolean flush() {
        boolean more = output.flush();
        // A withdrawal of the whole table is no reason to drop anyone, so the table's size is its size before that.
        mostPaths = table.tombstones() == 0 ? table.paths() : Math.max(mostPaths, table.paths());
        if (table.tombstones() > mostPaths + TOMBSTONE_ALLOWANCE) {
            output.slowestReader().map(source -> peers.get(source.address())).ifPresent(peer -> {
                limitHit(
                        PeerLimits.Kind.BACKLOG, peer.address(), "is dropped: it has left too many withdrawals unread");
                peer.abort(Notification.OUT_OF_RESOURCES, "too far behind");
            });
        }
        return more;
    }

    /** Closes all sessions. With graceful restart, peers keep our routes for the next process. */
    public void shutdown() {
        List.copyOf(peers.values()).forEach(Peer::shutdown);
        output.shutdown();
    }

    void limitHit(PeerLimits.Kind limit, IpAddress peer, String consequence) {
        listener.limitHit(limit, peer);
        if (throttle.allows(limit, peer)) {
            LOG.warn("Peer {} {}", peer, consequence);
        }
    }

    void forget(Peer peer) {
        peers.remove(peer.address(), peer);
    }

    public Collection<Peer> peers() {
        return Collections.unmodifiableCollection(peers.values());
    }

    public @Nullable Peer peer(IpAddress address) {
        return peers.get(address);
    }

    public RouteTable table() {
        return table;
    }

    public Output output() {
        return output;
    }

    public Timers timers() {
        return timers;
    }
}
