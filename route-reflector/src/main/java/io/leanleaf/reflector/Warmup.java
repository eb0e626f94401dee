package io.leanleaf.reflector;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageDecoder;
import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Open;
import io.leanleaf.speaker.Neighbor;
import io.leanleaf.speaker.Network;
import io.leanleaf.speaker.PeerLimits;
import io.leanleaf.speaker.Speaker;
import io.leanleaf.speaker.SpeakerSettings;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.time.Clock;
import io.leanleaf.speaker.time.Timers;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reflects made-up routes through a speaker that is then thrown away. A reflector's clients all come within seconds of its
 * start, and this has their code compiled while they are still dialling.
 */
final class Warmup implements Network {
    private static final int CLIENTS = 4;
    private static final int ROUTES = 2000;
    private static final int ROUNDS = 30;
    private static final long ASN = 64_512;

    private final Speaker speaker = new Speaker(
            new SpeakerSettings(
                    ASN,
                    IpAddress.v4(1),
                    IpAddress.v4(1),
                    true,
                    Duration.ZERO,
                    Duration.ofHours(1),
                    Duration.ofHours(1),
                    Duration.ZERO),
            new Timers(Clock.SYSTEM),
            this,
            ByteBufAllocator.DEFAULT);

    private record Sink(IpAddress remoteAddress) implements Transport {
        @Override
        public IpAddress localAddress() {
            return IpAddress.v4(1);
        }

        @Override
        public void setOptions(CodecOptions inbound, CodecOptions outbound) {}

        @Override
        public void send(BgpMessage message) {}

        @Override
        public void send(ByteBuf messages) {
            messages.release();
        }

        @Override
        public void flush() {}

        @Override
        public boolean isWritable() {
            return true;
        }

        @Override
        public long sendProgress() {
            return -1;
        }

        @Override
        public void close() {}
    }

    static void start() {
        Thread.ofPlatform().name("warm-up").daemon().start(() -> new Warmup().run());
    }

    private void run() {
        speaker.configure(
                List.of(new Neighbor(new IpPrefix(IpAddress.ANY_V4, 0), 0, ASN, Source.Kind.CLIENT, false)),
                new PeerLimits(CLIENTS, Integer.MAX_VALUE, 0));
        List<Session> sessions = IntStream.range(2, 2 + CLIENTS)
                .mapToObj(i -> open(IpAddress.v4(i)))
                .toList();
        for (int round = 0; round < ROUNDS; round++) {
            for (Session session : sessions) {
                say(session, round % 2 == 0);
            }
            while (speaker.flush()) {
                Thread.onSpinWait();
            }
        }
        speaker.output().shutdown();
    }

    private Session open(IpAddress address) {
        Session session = requireNonNull(speaker.accept(new Sink(address)));
        session.received(Open.of(
                ASN, 0, address, List.of(new Capability.Multiprotocol(Family.EVPN), new Capability.FourOctetAs(ASN))));
        session.received(Keepalive.INSTANCE);
        return session;
    }

    private void say(Session session, boolean announce) {
        IpAddress address = session.transport().remoteAddress();
        Advertisements ours =
                new Advertisements(RouteDistinguisher.of(address, 1), RouteTarget.of(ASN, 1), new Vni(1), address);
        ByteBuf bytes = ByteBufAllocator.DEFAULT.ioBuffer();
        UpdatePacker packer = new UpdatePacker(bytes, CodecOptions.DEFAULT);
        if (announce) {
            packer.announce(ours.attributes(List.of()));
        }
        for (int i = 1; i <= ROUTES; i++) {
            packer.add(
                    ours.host(Esi.ZERO, new MacAddress(address.low() << 16 | i), i % 4 == 0 ? null : IpAddress.v4(i)),
                    0);
            if (i % 20 == 0) {
                packer.finish();
            }
        }
        while (bytes.isReadable()) {
            session.received(requireNonNull(MessageDecoder.decode(bytes, CodecOptions.DEFAULT)));
        }
        bytes.release();
    }

    @Override
    public void dial(
            IpAddress address, int port, Function<Transport, @Nullable Session> connected, Consumer<String> failed) {}

    @Override
    public void watch(IpAddress local, IpAddress peer) {}

    @Override
    public void unwatch(IpAddress peer) {}
}
