package io.leanleaf.dataplane.linux;

import static io.leanleaf.dataplane.linux.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelEvent;
import io.leanleaf.dataplane.Plane;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressRequestsTest extends FabricTestBase {
    @ParameterizedTest
    @ValueSource(strings = {"pe", "relay"})
    void aKnownAddressIsAnsweredAndItsRequestReachesNobody(String role) {
        Node<? extends Plane> node = role.equals("pe") ? pe1 : relay;
        // The owner has no address, so only the rules can answer.
        node.state(plane -> {
            plane.putBinding(VNI, new Binding(b.v4, b.mac, false));
            plane.putBinding(VNI, new Binding(b.v6, b.mac, true));
        });
        a.namespace.addAddress(a.v4);
        a.namespace.addAddress(a.v6);

        eventually(() -> assertThat(a.resolve(b.v4)).contains(b.mac + " REACHABLE"));
        eventually(() -> assertThat(a.resolve(b.v6)).contains(b.mac + " router REACHABLE"));
        assertThat(b.arpRequestsFor(b.v4) + beside.arpRequestsFor(b.v4)).isZero();
        eventually(() ->
                assertThat(node.kernel.count(KernelCounter.REQUESTS_ANSWERED)).isEqualTo(2));
        eventually(() -> assertThat(pe1.events(KernelEvent.NeighborFrame.class))
                .hasSize(2)
                .allMatch(event -> event.port().equals("a")));
    }

    @Test
    void onlyAnOwnerSeesAProbeAndEveryoneAnAnnouncementOrAnUnknownAddress() {
        relay.state(plane -> {
            plane.putBinding(VNI, new Binding(b.v4, b.mac, false));
            plane.putBinding(VNI, new Binding(a.v4, b.mac, false));
        });

        a.sendArpRequest(IpAddress.ANY_V4, b.v4);
        a.sendArpRequest(a.v4, a.v4);
        a.sendArpRequest(a.v4, beside.v4);

        eventually(() -> assertThat(requestsAt(b)).containsExactly(1L, 1L, 1L));
        eventually(() -> assertThat(requestsAt(beside)).containsExactly(0L, 1L, 1L));
        assertThat(requestsAt(a)).containsOnly(0L);
    }

    private List<Long> requestsAt(Host host) {
        return Stream.of(b.v4, a.v4, beside.v4).map(host::arpRequestsFor).toList();
    }
}
