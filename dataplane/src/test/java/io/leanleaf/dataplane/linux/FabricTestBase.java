package io.leanleaf.dataplane.linux;

import static io.leanleaf.dataplane.linux.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.Plane;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.dataplane.Uplink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A relay and two PEs in one VPN. Hosts a and beside are on PE1, and b on PE2; the relay knows them all. */
abstract class FabricTestBase {
    static final Vni VNI = new Vni(100);
    static final MacAddress NOBODY = MacAddress.parse("02:00:00:00:00:99");

    Node<RelayPlane> relay;
    Node<EdgePlane> pe1;
    Node<EdgePlane> pe2;
    Host a;
    Host beside;
    Host b;

    private final List<Namespace> namespaces = new ArrayList<>();
    private Namespace underlay;
    private int tags;

    IpAddress vtep(int number) {
        return IpAddress.parse("192.0.2." + number);
    }

    @BeforeEach
    void build() {
        underlay = namespace();
        underlay.sh("ip link add fabric up type bridge mcast_snooping 0");
        relay = node(101, Linux::openRelay);
        pe1 = node(1, Linux::openEdge);
        pe2 = node(2, Linux::openEdge);
        a = host(pe1, "a", 1);
        beside = host(pe1, "beside", 2);
        b = host(pe2, "b", 3);
        relay.state(this::stateRelay);
        pe1.state(plane -> stateEdge(plane, a, beside));
        pe2.state(plane -> stateEdge(plane, b));
        for (Host host : List.of(a, beside, b)) {
            // A port forwards only once the bridge has noticed its carrier.
            eventually(() -> assertThat((host == b ? pe2 : pe1).sh("bridge link show dev " + host.port))
                    .contains("forwarding"));
        }
        awaitFlooding();
    }

    @AfterEach
    void dismantle() {
        namespaces.forEach(Namespace::close);
    }

    void stateRelay(RelayPlane plane) {
        plane.putVpn(VNI, true);
        plane.putMember(VNI, pe1.vtep);
        plane.putMember(VNI, pe2.vtep);
        plane.putMac(VNI, a.mac, pe1.vtep);
        plane.putMac(VNI, beside.mac, pe1.vtep);
        plane.putMac(VNI, b.mac, pe2.vtep);
    }

    void stateEdge(EdgePlane plane, Host... hosts) {
        plane.putVpn(VNI, Gate.OPEN, null);
        plane.setUplink(VNI, new Uplink.Relays(Set.of(relay.vtep)));
        plane.reportMisses(VNI, true);
        for (Host host : hosts) {
            plane.joinPort(VNI, host.port);
            plane.putHost(host.port, host.mac);
        }
    }

    void awaitFlooding() {
        for (Host sender : List.of(a, b, beside)) {
            eventually(() -> assertDelivered(
                    send(sender, MacAddress.BROADCAST),
                    Stream.of(a, beside, b).filter(host -> host != sender).toArray(Host[]::new)));
        }
    }

    int send(Host from, MacAddress to) {
        from.send(to, ++tags);
        return tags;
    }

    int send(Host from, MacAddress source, MacAddress to) {
        from.send(Host.frame(to, source, Host.TEST_TYPE).putInt(++tags));
        return tags;
    }

    /** A frame crosses the veth pairs within the call that sends it, unless the machine is busy; so this waits a little. */
    void assertDelivered(int tag, Host... receivers) {
        for (int i = 0; i < 200 && Stream.of(receivers).anyMatch(host -> host.copiesOf(tag) == 0); i++) {
            LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
        }
        for (Host host : List.of(a, beside, b)) {
            assertThat(host.copiesOf(tag))
                    .as("copies at %s", host.port)
                    .isEqualTo(List.of(receivers).contains(host) ? 1 : 0);
        }
    }

    <P extends Plane> Node<P> node(int number, Function<KernelOptions, Kernel<P>> opener) {
        Namespace namespace = namespace();
        underlay.cable("n" + number, namespace);
        underlay.sh("ip link set n" + number + " master fabric up");
        namespace.sh("ip link set eth0 up");
        namespace.addAddress(vtep(number));
        return new Node<>(namespace, vtep(number), opener);
    }

    Host host(Node<EdgePlane> pe, String port, int number) {
        Namespace namespace = namespace();
        pe.namespace.cable(port, namespace);
        return new Host(namespace, port, number);
    }

    private Namespace namespace() {
        namespaces.add(new Namespace());
        return namespaces.getLast();
    }
}
