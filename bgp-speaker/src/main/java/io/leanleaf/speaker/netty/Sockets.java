package io.leanleaf.speaker.netty;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.speaker.session.Session;
import io.leanleaf.speaker.session.Transport;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.Socket;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The TCP sockets of a speaker, with TCP MD5 (RFC 2385) and GTSM (RFC 5082). Called on the owner's thread. */
public final class Sockets {
    /** Few queued bytes, here and in the kernel, keep the way short for an urgent withdrawal. */
    private static final WriteBufferWaterMark QUEUED_BYTES = new WriteBufferWaterMark(64 << 10, 256 << 10);

    private static final long UNSENT_BYTES = 256 << 10;
    private static final int READ_BYTES = 32 << 10;
    private static final int READS_PER_TURN = 1;
    private static final int CONNECT_MILLIS = 3000;
    private static final int BACKLOG = 4096;
    private static final int MAX_TTL = 255;

    private static final ChannelOption<Integer> TTL = new IntegerUnixChannelOption("IP_TTL", 0, 2);
    private static final ChannelOption<Integer> MIN_TTL = new IntegerUnixChannelOption("IP_MINTTL", 0, 21);
    private static final ChannelOption<Integer> HOPS = new IntegerUnixChannelOption("IPV6_UNICAST_HOPS", 41, 16);
    private static final ChannelOption<Integer> MIN_HOPS = new IntegerUnixChannelOption("IPV6_MINHOPCOUNT", 41, 73);

    private final Owner owner;
    private final IpAddress localAddress;
    private final int minTtl;
    private @Nullable EpollServerSocketChannel listener;
    private boolean listensOnV6;
    private @Nullable String key;
    private Set<IpPrefix> keyed = Set.of();

    /** With {@code ttlSecurityHops} 0, packets from any distance are taken. */
    public Sockets(Owner owner, IpAddress localAddress, int ttlSecurityHops) {
        this.owner = owner;
        this.localAddress = localAddress;
        this.minTtl = ttlSecurityHops == 0 ? 0 : MAX_TTL + 1 - ttlSecurityHops;
    }

    /** Starts to listen, with the keys in place first. The result fails if the port cannot be had. */
    public CompletableFuture<Void> listen(int port, Function<Transport, @Nullable Session> accepted) {
        // Netty makes an IPv6 socket on the IPv4 any address take both families.
        listensOnV6 = localAddress.v6() || (localAddress.isUnspecified() && Socket.isIPv6Preferred());
        EpollServerSocketChannel channel = new EpollServerSocketChannel(family(listensOnV6));
        listener = channel;
        setTtl(channel, listensOnV6);
        keyed.forEach(range -> setKey(channel, range, key));
        CompletableFuture<Void> bound = new CompletableFuture<>();
        var _ = new ServerBootstrap()
                .group(owner.loop())
                .channelFactory((ChannelFactory<EpollServerSocketChannel>) () -> channel)
                .option(ChannelOption.SO_BACKLOG, BACKLOG)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(initializer(accepted))
                .bind(localAddress.toInetAddress(), port)
                .addListener(done -> {
                    var _ = done.isSuccess() ? bound.complete(null) : bound.completeExceptionally(done.cause());
                });
        return bound;
    }

    /** Sets the MD5 key, or none, for connections yet to be made from and to these ranges. */
    public void setKey(@Nullable String newKey, Set<IpPrefix> ranges) {
        Set<IpPrefix> newKeyed = newKey == null ? Set.of() : ranges;
        EpollServerSocketChannel channel = listener;
        if (channel != null) {
            keyed.stream().filter(range -> !newKeyed.contains(range)).forEach(range -> setKey(channel, range, null));
            newKeyed.forEach(range -> setKey(channel, range, newKey));
        }
        key = newKey;
        keyed = newKeyed;
    }

    private void setKey(EpollServerSocketChannel channel, IpPrefix range, @Nullable String value) {
        if (listensOnV6 || !range.address().v6()) {
            TcpMd5.set(channel.fd().intValue(), listensOnV6, range, value);
        }
    }

    public void dial(
            IpAddress address, int port, Function<Transport, @Nullable Session> connected, Consumer<String> failed) {
        Bootstrap bootstrap = new Bootstrap()
                .group(owner.loop())
                .channelFactory((ChannelFactory<EpollSocketChannel>) () -> socketFor(address))
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .handler(initializer(connected));
        if (!localAddress.isUnspecified() && localAddress.v6() == address.v6()) {
            bootstrap.localAddress(localAddress.toInetAddress(), 0);
        }
        ChannelFuture connecting = bootstrap.connect(address.toInetAddress(), port);
        var _ = connecting.addListener(done -> {
            if (!done.isSuccess() && !owner.loop().isShuttingDown()) {
                owner.execute(() -> failed.accept("cannot connect to port " + port + ": " + describe(done.cause())));
            }
        });
    }

    private EpollSocketChannel socketFor(IpAddress address) {
        EpollSocketChannel channel = new EpollSocketChannel(family(address.v6()));
        setTtl(channel, address.v6());
        if (key != null) {
            TcpMd5.set(channel.fd().intValue(), address.v6(), IpPrefix.host(address), key);
        }
        return channel;
    }

    private void setTtl(Channel channel, boolean v6) {
        channel.config().setOption(TTL, MAX_TTL);
        channel.config().setOption(MIN_TTL, minTtl);
        if (v6) {
            channel.config().setOption(HOPS, MAX_TTL);
            channel.config().setOption(MIN_HOPS, minTtl);
        }
    }

    private ChannelInitializer<SocketChannel> initializer(Function<Transport, @Nullable Session> connected) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(SocketChannel channel) {
                channel.config()
                        .setTcpNoDelay(true)
                        .setWriteBufferWaterMark(QUEUED_BYTES)
                        .setRecvByteBufAllocator(
                                new FixedRecvByteBufAllocator(READ_BYTES).maxMessagesPerRead(READS_PER_TURN))
                        .setOption(EpollChannelOption.TCP_NOTSENT_LOWAT, UNSENT_BYTES);
                Connection.attach(channel, owner, connected);
            }
        };
    }

    private static SocketProtocolFamily family(boolean v6) {
        return v6 ? SocketProtocolFamily.INET6 : SocketProtocolFamily.INET;
    }

    /** A socket error without the name of the system call and the address that Netty puts around it. */
    public static String describe(Throwable error) {
        return Objects.requireNonNullElse(error.getMessage(), "the connection was closed")
                .replaceFirst("^\\w+\\(\\.\\.\\) failed( with error\\(-?\\d+\\))?: ", "")
                .replaceFirst(": /\\S+$", "");
    }
}
