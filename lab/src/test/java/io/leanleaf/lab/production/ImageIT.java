package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Checks;
import io.leanleaf.lab.traffic.Flow;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The rendered pods as containers of an image that is built for the test. */
@EnabledIfSystemProperty(named = "lab.podman", matches = "true", disabledReason = "slow; set -Dlab.podman=true")
class ImageIT extends ClusterScenario {
    /** Stands for the time that a cluster takes to replace a pod: longer than the PEs take to see the name change. */
    private static final Duration POD_GONE = Duration.ofSeconds(15);

    private Podman podman;
    private ClusterDns dns;

    @Override
    Pod.Engine engine() {
        require("podman");
        Machine nameServer = fabric.machine("dns");
        dns = new ClusterDns(nameServer, manifests.reflectorsName());
        podman = new Podman(nameServer);
        podman.build(manifests.pod("pe").getSpec().getContainers().getFirst().getImage());
        return podman;
    }

    @Override
    void publish(Pod... reflectors) {
        dns.publish(Stream.of(reflectors).map(pod -> pod.node().address()).toList());
    }

    @AfterAll
    void removeContainers() {
        if (podman != null) {
            dns.close();
            podman.close();
        }
    }

    @Test
    @Order(FIRST)
    void anAttachedNamespaceReachesARemoteHost() {
        awaitPing(attach("shop", pe1, "blue", newStation()), h2.ip(false));
    }

    @Test
    void theCommandLineWorksInsideAPod() {
        assertThat(podman.exec(rr1, "leanleaf", "show", "peers"))
                .contains(pe1.node().address().toString());
        podman.exec(pe1, "leanleaf", "doctor");
    }

    @Test
    @Order(LAST)
    void replacingEachPodInTurnLosesNoFrame() {
        Checks.awaitTalking(h1, h2);
        Checks.awaitDirect(BLUE, h1, pe1.node(), h2.mac(), pe2.node());
        Flow there = h1.stream(h2.mac());
        Flow back = h2.stream(h1.mac());
        Flow relayed = h1.stream(MacAddress.BROADCAST);
        for (Pod pod : pods.reversed()) {
            pod.stop();
            publish(Stream.of(rr1, rr2)
                    .filter(reflector -> !reflector.equals(pod))
                    .toArray(Pod[]::new));
            Wait.pause(POD_GONE);
            pod.start();
            publish(rr1, rr2);
            pod.awaitReady();
            awaitRelays(rr1, rr2);
            relayed.awaitMore(1000, h2);
        }
        Checks.assertDelivered(there, h2);
        Checks.assertDelivered(back, h1);
        Checks.assertDelivered(relayed, h2);
        System.out.println("Frames delivered: " + there.sent() + " there, " + back.sent() + " back, " + relayed.sent()
                + " relayed");
    }
}
