package io.leanleaf.lab.harness;

import static io.leanleaf.lab.os.Wait.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.node.Frr;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Capture;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Frame;
import io.leanleaf.lab.traffic.Frames;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lab's instruments, checked on a fabric that has none of our daemons. */
class HarnessIT extends Scenario {
    private Frr pe1;
    private Frr pe2;
    private Host a;
    private Host b;
    private Host c;

    @Override
    protected void build() {
        require("vtysh");
        fabric.frrReflector("rr");
        pe1 = fabric.frrPe("pe1");
        pe2 = fabric.frrPe("pe2");
        a = fabric.host("a", pe1, 100);
        b = fabric.host("b", pe2, 100);
        c = fabric.host("c", pe2, 100);
        fabric.start();
        b.hello();
        eventually(() -> {
            assertThat(pe1.vtepsOf(100, b.mac())).containsExactly(pe2.address());
            assertThat(pe1.defaultVteps(100)).containsExactly(pe2.address());
            assertThat(pe2.defaultVteps(100)).containsExactly(pe1.address());
        });
    }

    @Test
    void flowsCountEveryCopyAndCapturesSeeInsideVxlan() {
        try (Capture underlay = pe2.capture(_ -> true)) {
            Flow broadcast = a.send(MacAddress.BROADCAST, 10);

            eventually(() -> assertThat(broadcast.copies()).isEqualTo(Map.of(b, 10, c, 10)));
            assertThat(broadcast.duplicatesAt(b, c)).isEqualTo(10);
            assertThat(underlay.count(broadcast)).isEqualTo(10);
            assertThat(pe2.localMacs(100)).containsEntry(b.mac(), "b");
        }
    }

    @Test
    void aPartitionShowsAsLossAndAGap() {
        Flow flow = a.stream(b.mac());
        flow.awaitMore(5, b);
        fabric.partition(pe2);
        int goal = flow.sent() + 20;
        Wait.until("frames are sent into the partition", () -> flow.sent() > goal);
        fabric.heal(pe2);
        flow.awaitMore(5, b);

        assertThat(flow.stop().lostTo(b)).isGreaterThanOrEqualTo(19);
        assertThat(flow.longestGap(b)).isPositive();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void linuxAcceptsOurArpAndNd(boolean v6) {
        Station carried = newStation();
        a.enableIpv6();
        b.enableIpv6().carry(List.of(carried));

        eventually(() -> assertThat(a.pings(b.ip(v6))).isTrue());
        assertThat(a.pings(carried.ip(v6))).isFalse();
        eventually(() -> assertThat(a.neighbor(carried.ip(v6))).contains(carried.mac()));
        try (Capture claims = c.capture(Frame::isClaim)) {
            c.transmit(Frames.request(c.station(), b.ip(v6)));
            eventually(() ->
                    assertThat(claims.frames()).extracting(Frame::claimedMac).contains(b.mac()));
        }
    }

    @Test
    void closingAFabricEndsItsProgramsAndRemovesItsFiles() {
        require("gobgpd");
        Program stray;
        Path files;
        try (Fabric other = Fabric.overIpv6()) {
            other.goBgpReflector("rr");
            stray = other.machine("m").namespace().start(List.of("sleep", "600"));
            files = other.workspace().resolve("");
            other.start();
        }
        assertThat(stray.exitCode()).isEqualTo(137);
        assertThat(files).doesNotExist();
    }
}
