package io.leanleaf.dataplane.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Diagnosis;
import io.leanleaf.dataplane.KernelException;
import java.net.DatagramSocket;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnoseTest {
    private static final IpAddress VTEP = IpAddress.parse("192.0.2.1");

    @AutoClose
    private final Namespace machine = new Namespace();

    @BeforeEach
    void addUnderlay() {
        machine.sh("ip link add eth0 up type veth peer name wire");
        machine.addAddress(VTEP);
    }

    @Test
    void aHealthyMachineHasNoFindingAndIsLeftAsItWas() {
        assertThat(problems()).isEmpty();
        assertThat(machine.sh("nft list ruleset; ip link")).doesNotContain("leanleaf");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ip address flush dev eth0 | no link has the VTEP address
            ip link add br1 type bridge; ip link add vx1 master br1 type vxlan id 1 dstport 4789 | the MTU of eth0 is 1500
            ip link add cni up type vxlan external dstport 4789 | cni holds UDP port 4789
            nft "table inet t { chain in { type filter hook input priority 0; udp dport 4789 drop; }; }" | chain in of table inet t
            nft "table ip t { chain in { type filter hook input priority 0; policy drop; }; }" | chain in of table ip t
            """)
    void namesAFault(String fault, String finding) {
        machine.sh(fault);

        assertThat(problems()).singleElement().asString().contains(finding);
    }

    @Test
    void namesAForwardPolicyOnlyWhileItSeesBridgedTraffic() {
        machine.sh("nft 'table ip filter { chain FORWARD { type filter hook forward priority 0; policy drop; }; }'");
        boolean sees = machine.sh("cat /proc/sys/net/bridge/bridge-nf-call-iptables || true")
                .startsWith("1");

        assertThat(problems()).hasSize(sees ? 1 : 0).allMatch(problem -> problem.contains("FORWARD"));
    }

    @Test
    void aProgramOnTheVxlanPortIsNamedAndStopsTheStart() {
        machine.open(() -> new DatagramSocket(4789));

        assertThat(problems()).containsExactly("another program holds UDP port 4789");
        assertThatThrownBy(() -> machine.open(() -> Linux.openRelay(Node.options(VTEP))))
                .isInstanceOf(KernelException.class)
                .hasMessageContaining("4789");
    }

    private List<String> problems() {
        return machine.call(() -> Linux.diagnose(4789, VTEP)).stream()
                .map(Diagnosis::problem)
                .toList();
    }
}
