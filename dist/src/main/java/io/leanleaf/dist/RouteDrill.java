package io.leanleaf.dist;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.MessageDecoder;
import io.leanleaf.codec.MessageEncoder;
import io.leanleaf.codec.UpdatePacker;
import io.leanleaf.codec.address.IpAddress;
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
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.evpn.Advertisements;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;

/** Plain clients announce routes, in packed UPDATEs and in single ones, read each other's, and withdraw. */
record RouteDrill(int port) {
    private static final int CLIENTS = 4;
    private static final int ROUTES = 15_000;
    private static final int ROUNDS = 4;
    private static final int READ_MILLIS = 60_000;

    void run() {
        CyclicBarrier inStep = new CyclicBarrier(CLIENTS);
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            IntStream.rangeClosed(1, CLIENTS)
                    .mapToObj(client -> CompletableFuture.runAsync(() -> converse(client, inStep), threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
    }

    private void converse(int client, CyclicBarrier inStep) {
        IpAddress address = IpAddress.parse("127.0.1." + client);
        Vni vni = new Vni(200);
        Advertisements ours = new Advertisements(
                RouteDistinguisher.of(address, vni.value()), RouteTarget.of(65_000, vni.value()), vni, address);
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port, address.toInetAddress(), 0)) {
            socket.setSoTimeout(READ_MILLIS);
            ByteBuf out = Unpooled.buffer();
            ByteBuf in = Unpooled.buffer();
            List<Capability> capabilities =
                    List.of(new Capability.Multiprotocol(Family.EVPN), new Capability.FourOctetAs(65_000));
            MessageEncoder.encode(Open.of(65_000, 0, address, capabilities), out, CodecOptions.DEFAULT);
            MessageEncoder.encode(Keepalive.INSTANCE, out, CodecOptions.DEFAULT);
            for (int phase = 0; phase < 2 * ROUNDS; phase++) {
                pack(out, ours, phase % 2 == 0, phase / 2 % 2 == 0 ? 50 : 1);
                out.readBytes(socket.getOutputStream(), out.readableBytes()).clear();
                awaitRoutes(socket, in);
                inStep.await(READ_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (IOException | InterruptedException | BrokenBarrierException | TimeoutException e) {
            throw new IllegalStateException("client " + address + " of the rehearsal failed", e);
        }
    }

    private static void pack(ByteBuf out, Advertisements ours, boolean announce, int perUpdate) {
        UpdatePacker packer = new UpdatePacker(out, CodecOptions.DEFAULT);
        if (announce) {
            packer.announce(ours.attributes(List.of()));
        }
        for (int i = 1; i <= ROUTES; i++) {
            long number = (ours.vtep().low() & 0xff) << 16 | i;
            packer.add(
                    ours.host(
                            Esi.ZERO,
                            new MacAddress(2L << 40 | number),
                            i % 4 == 0 ? null : IpAddress.v4(10 << 24 | (int) number)),
                    0);
            if (i % perUpdate == 0) {
                packer.finish();
            }
        }
    }

    private static void awaitRoutes(Socket socket, ByteBuf in) throws IOException {
        for (int heard = 0; heard < (CLIENTS - 1) * ROUTES; ) {
            BgpMessage message = MessageDecoder.decode(in, CodecOptions.DEFAULT);
            if (message instanceof Update update) {
                heard += update.announced().size() + update.withdrawn().size();
            } else if (message == null && in.discardReadBytes().writeBytes(socket.getInputStream(), 1 << 16) < 0) {
                throw new EOFException();
            }
        }
    }
}
