package io.leanleaf.lab.production;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Checks;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.lab.traffic.Station;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The chart's full values on two PEs and two reflectors, with a host behind each PE in the VPN blue. */
abstract class ClusterScenario extends Scenario {
    static final int BLUE = 100;

    final Manifests manifests = Chart.withFullValues();
    final List<Pod> pods = new ArrayList<>();
    Pod pe1, pe2, rr1, rr2;
    Host h1, h2;

    @RegisterExtension
    final AfterTestExecutionCallback logsOnFailure =
            context -> context.getExecutionException().ifPresent(_ -> printLogs());

    /** Called once, when the machines exist. */
    abstract Pod.Engine engine();

    /** Makes the reflectors' DNS name lead to these. */
    abstract void publish(Pod... reflectors);

    @Override
    protected final void build() {
        List<Machine> nodes =
                Stream.of("pe1", "pe2", "rr1", "rr2").map(fabric::machine).toList();
        Pod.Engine engine = engine();
        nodes.forEach(
                node -> pods.add(new Pod(node, node.name().startsWith("pe") ? "pe" : "reflector", manifests, engine)));
        pe1 = pods.get(0);
        pe2 = pods.get(1);
        rr1 = pods.get(2);
        rr2 = pods.get(3);
        h1 = fabric.looseHost("h1", pe1.node().namespace(), Station.number(1));
        h2 = fabric.looseHost("h2", pe2.node().namespace(), Station.number(2));
        publish(rr1, rr2);
        pods.forEach(Pod::start);
        try {
            pods.forEach(Pod::awaitReady);
            awaitRelays(rr1, rr2);
        } catch (RuntimeException | AssertionError e) {
            printLogs();
            throw e;
        }
    }

    /** Waits until both PEs use exactly these reflectors. */
    final void awaitRelays(Pod... reflectors) {
        Machine[] relays = Stream.of(reflectors).map(Pod::node).toArray(Machine[]::new);
        Checks.awaitDefault(BLUE, pe1.node(), relays);
        Checks.awaitDefault(BLUE, pe2.node(), relays);
    }

    /** A namespace that the bridge plugin has attached to a VPN, called as Multus calls it for a pod's annotation. */
    final Namespace attach(String name, Pod pe, String vpn, Station station) {
        String plugins = "/usr/lib/cni";
        require(plugins + "/bridge");
        var config = (com.fasterxml.jackson.databind.node.ObjectNode) manifests.attachment(vpn);
        var runtimeConfig = config.putObject("runtimeConfig");
        if (config.at("/capabilities/mac").asBoolean()) {
            runtimeConfig.put("mac", station.mac().toString());
        }
        if (config.at("/capabilities/ips").asBoolean()) {
            runtimeConfig.putArray("ips").add(station.ipv4() + "/8");
        }
        Namespace sandbox = fabric.namespace(name);
        Map<String, String> environment = Map.of(
                "CNI_COMMAND",
                "ADD",
                "CNI_CONTAINERID",
                name,
                "CNI_NETNS",
                sandbox.path().toString(),
                "CNI_IFNAME",
                "net1",
                "CNI_PATH",
                plugins);
        Program plugin = pe.node()
                .namespace()
                .start(
                        name + "-cni.log",
                        environment,
                        List.of(plugins + "/" + config.path("type").asText()));
        plugin.feed(config.toString());
        plugin.outputOfSuccess();
        return sandbox;
    }

    /** Waits for the answer to a ping that fills the VPN's MTU. */
    final void awaitPing(Namespace from, IpAddress to) {
        String size = String.valueOf(manifests.settings("pe").at("/vxlan/mtu").asInt() - 28);
        List<String> ping = List.of("ping", "-c", "1", "-W", "1", "-M", "do", "-s", size, to.toString());
        require("ping");
        Wait.until(from + " reaches " + to, () -> from.start(ping).exitCode() == 0);
    }

    private void printLogs() {
        pods.forEach(pod ->
                System.out.println("==== log of " + pod + "\n" + pod.program().output()));
    }
}
