package io.leanleaf.speaker;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.SessionState;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.sim.ManualTime;
import io.leanleaf.speaker.sim.Pipe;
import io.leanleaf.speaker.table.Source;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** A reflecting speaker at 192.0.2.100 with scripted peers: clients up to .63, then non-clients, and eBGP from .128. */
final class Rig implements Network {
    static final long ASN = 65_000;
    static final long OTHER_ASN = 4_200_000_001L;
    static final int SELF = 100;
    static final int NON_CLIENT = 64;
    static final int EXTERNAL = 128;
    static final Duration SEND_HOLD_TIME = Duration.ofMinutes(8);

    record Dial(Function<Transport, Session> connected, Consumer<String> failed) {}

    final ManualTime time = new ManualTime();
    final Speaker speaker = new Speaker(
            new SpeakerSettings(
                    ASN,
                    Routes.ip(SELF),
                    Routes.ip(SELF),
                    true,
                    Duration.ofSeconds(90),
                    SEND_HOLD_TIME,
                    Duration.ofSeconds(1),
                    Duration.ofMinutes(2)),
            time.newTimers(),
            this,
            new UnpooledByteBufAllocator(false));
    final List<Neighbor> neighbors = new ArrayList<>(List.of(
            new Neighbor(new IpPrefix(Routes.ip(0), 26), 179, ASN, Source.Kind.CLIENT, false),
            new Neighbor(new IpPrefix(Routes.ip(NON_CLIENT), 26), 179, ASN, Source.Kind.NON_CLIENT, false),
            new Neighbor(new IpPrefix(Routes.ip(EXTERNAL), 26), 179, OTHER_ASN, Source.Kind.EXTERNAL, false)));
    final Deque<Dial> dials = new ArrayDeque<>();
    final List<PeerLimits.Kind> limitsHit = new ArrayList<>();
    final Set<IpAddress> watched = new HashSet<>();
    private final List<Remote> remotes = new ArrayList<>();

    Rig() {
        speaker.setListener(new SpeakerListener() {
            @Override
            public void limitHit(PeerLimits.Kind limit, IpAddress peer) {
                limitsHit.add(limit);
            }
        });
        configure(new PeerLimits(100, 1_000_000, 1000));
    }

    void configure(PeerLimits limits) {
        speaker.configure(neighbors, limits);
    }

    /** A connection on which nothing has been said yet. */
    Remote connect(int number) {
        return connect(number, speaker::accept);
    }

    Remote connect(int number, Function<Transport, Session> acceptor) {
        Remote remote = new Remote(number, Pipe.between(Routes.ip(number), Routes.ip(SELF)));
        remotes.add(remote);
        remote.pipe.other().attach(acceptor.apply(remote.pipe.other()));
        return remote;
    }

    Remote establish(int number, Capability... extra) {
        Remote remote = connect(number);
        remote.open(number >= EXTERNAL ? OTHER_ASN : ASN, extra);
        remote.send(Keepalive.INSTANCE);
        settle();
        return remote;
    }

    /** Lets everything be said, except to peers that are stalled. */
    void settle() {
        boolean busy = true;
        while (busy) {
            busy = false;
            for (Remote remote : remotes) {
                while (remote.pipe.other().read() || (!remote.stalled && remote.pipe.read())) {
                    busy = true;
                }
            }
            busy |= speaker.flush()
                    || remotes.stream()
                            .anyMatch(remote ->
                                    !remote.stalled && !remote.pipe.isClosed() && remote.pipe.unreadBytes() > 0);
        }
    }

    /** Lets time pass, while the given peers send keepalives. */
    void pass(Duration duration, Remote... alive) {
        time.advance(duration, () -> {
            List.of(alive).forEach(remote -> remote.send(Keepalive.INSTANCE));
            settle();
        });
    }

    SessionState stateOf(int number) {
        Peer peer = speaker.peer(Routes.ip(number));
        return peer == null ? SessionState.IDLE : peer.state();
    }

    @Override
    public void dial(IpAddress address, int port, Function<Transport, Session> connected, Consumer<String> failed) {
        dials.add(new Dial(connected, failed));
    }

    @Override
    public void watch(IpAddress local, IpAddress peer) {
        watched.add(peer);
    }

    @Override
    public void unwatch(IpAddress peer) {
        watched.remove(peer);
    }
}
