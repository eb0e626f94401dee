package io.leanleaf.speaker.bfd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.leanleaf.codec.address.IpAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sockets, on loopback. Detection takes minutes here, so that a busy machine cannot end a session. */
@Timeout(30)
class BfdServiceTest {
    private static final BfdTiming TIMING = BfdTiming.of(Duration.ofSeconds(1), 255);
    private static final IpAddress ONE = IpAddress.parse("127.0.0.2");
    private static final IpAddress OTHER = IpAddress.parse("127.0.0.3");

    private final Queue<IpAddress> failures = new ConcurrentLinkedQueue<>();
    private BfdService.Ports ports;

    @BeforeEach
    void findFreePorts() throws IOException {
        try (DatagramSocket first = new DatagramSocket();
                DatagramSocket second = new DatagramSocket()) {
            ports = new BfdService.Ports(first.getLocalPort(), second.getLocalPort());
        }
    }

    private BfdService start(IpAddress address, boolean multihop) {
        return new BfdService(address, TIMING, multihop, failures::add, ports);
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(5);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void comesUpAndClosesWithoutAFailure(boolean multihop) throws InterruptedException {
        try (BfdService one = start(ONE, multihop)) {
            try (BfdService other = start(OTHER, multihop)) {
                one.add(ONE, OTHER);
                other.add(OTHER, ONE);
                await(() -> one.isUp(OTHER) && other.isUp(ONE));
            }
            await(() -> !one.isUp(OTHER));
        }
        assertThat(failures).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::1"})
    void theAnyAddressServesBothFamilies(String text) throws Exception {
        IpAddress self = IpAddress.parse(text);
        assumeTrue(NetworkInterface.getByInetAddress(self.toInetAddress()) != null, "loopback has no " + text);
        try (BfdService service = start(IpAddress.ANY_V4, false)) {
            service.add(self, self);
            await(() -> service.isUp(self));
            service.remove(self);
            assertThat(service.isUp(self)).isFalse();
        }
    }

    @Test
    void sendsFromAHighPortAndIgnoresAnOrdinaryTtl() throws IOException {
        try (DatagramSocket peer = new DatagramSocket(ports.singleHop(), OTHER.toInetAddress());
                BfdService service = start(ONE, false)) {
            peer.setSoTimeout(20_000);
            service.add(ONE, OTHER);
            DatagramPacket datagram = new DatagramPacket(new byte[ControlPacket.LENGTH], ControlPacket.LENGTH);
            peer.receive(datagram);
            assertThat(datagram.getPort()).isGreaterThanOrEqualTo(49152);

            new ControlPacket(0, BfdState.DOWN, 0, 3, 7, 0, 1_000_000, 1_000_000)
                    .encode(ByteBuffer.wrap(datagram.getData()));
            datagram.setPort(ports.singleHop());
            peer.send(datagram);
            peer.receive(datagram);
            assertThat(ControlPacket.decode(ByteBuffer.wrap(datagram.getData())).state())
                    .isEqualTo(BfdState.DOWN);
        }
    }

    @Test
    void aTakenPortIsNamedAndTheOtherIsGivenBack() throws IOException {
        try (DatagramSocket taken = new DatagramSocket(ports.multihop(), ONE.toInetAddress())) {
            assertThatThrownBy(() -> start(ONE, true))
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageStartingWith("cannot listen on UDP port " + taken.getLocalPort() + " of 127.0.0.2: ");
        }
        assertThatCode(() -> start(ONE, true).close()).doesNotThrowAnyException();
    }
}
