package io.leanleaf.lab.interop;

import static io.leanleaf.lab.os.Wait.eventually;
import static io.leanleaf.lab.os.Wait.throughout;
import static io.leanleaf.lab.support.Checks.assertBlocked;
import static io.leanleaf.lab.support.Checks.awaitDefault;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Host;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

class FrrReflectorIT extends ForeignReflectorScenario {
    @Override
    void addReflector() {
        fabric.frrReflector("rr");
    }

    @Test
    @Order(LAST)
    void strictAdmissionStaysClosedAndSaysWhy() {
        int vni = 200;
        for (String mode : List.of("relay-first", "hold")) {
            vni++;
            pe1.config().vpn(vni).set("admission", mode);
            Host newcomer = fabric.host("new" + vni, pe1, vni);
            Host remote = fabric.host("remote" + vni, pe2, vni);
            awaitDefault(vni, pe1, pe2);

            Flow flow = newcomer.stream(MacAddress.BROADCAST);
            throughout(
                    Duration.ofSeconds(1),
                    () -> assertThat(flow.receivedBy(remote)).isZero());
            assertBlocked(flow);
        }

        eventually(() -> assertThat(pe1.log()).containsPattern("vpn201.*confirm|confirm.*vpn201"));
        Program doctor = pe1.cli("doctor");
        assertThat(doctor.exitCode()).isNotZero();
        assertThat(doctor.output()).contains("vpn201", "vpn202", "confirm");
    }
}
