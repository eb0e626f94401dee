package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Launcher;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.support.Checks;
import io.leanleaf.lab.traffic.Flow;
import io.leanleaf.lab.traffic.Station;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The daemons as plain processes, from the arguments, environment and files that the chart renders. */
class ChartIT extends ClusterScenario {
    private static final int RED = 16_777_215;
    private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");

    private Prometheus prometheus;

    @Override
    Pod.Engine engine() {
        return new Pod.Engine() {
            @Override
            public Program start(Pod pod) {
                Map<String, String> environment = new HashMap<>(pod.environment());
                environment.put(
                        "JAVA_TOOL_OPTIONS",
                        "-Djdk.net.hosts.file=" + fabric.workspace().resolve("hosts"));
                String[] arguments = pod.container().getArgs().stream()
                        .map(word -> translate(pod, word))
                        .toArray(String[]::new);
                return pod.node().namespace().start(pod + ".log", environment, Launcher.command(arguments));
            }

            @Override
            public String translate(Pod pod, String text) {
                Map<String, Path> mounts = pod.mounts();
                String paths = mounts.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|"));
                return Pattern.compile("(?m)(" + paths + ")(?=/|$)")
                        .matcher(text)
                        .replaceAll(path -> Matcher.quoteReplacement(
                                mounts.get(path.group()).toString()));
            }
        };
    }

    @Override
    void publish(Pod... reflectors) {
        fabric.workspace()
                .write(
                        "hosts",
                        Stream.of(reflectors)
                                .map(pod -> pod.node().address() + " " + manifests.reflectorsName() + "\n")
                                .collect(Collectors.joining()));
    }

    /** Early, since Prometheus takes five seconds to find its targets. */
    @BeforeAll
    void startPrometheus() {
        require("prometheus");
        var endpoint = manifests
                .only(PodMonitor.class)
                .getSpec()
                .getPodMetricsEndpoints()
                .getFirst();
        prometheus = new Prometheus(fabric.machine("prometheus"), endpoint, pods);
    }

    @Test
    @Order(FIRST)
    void aNamespaceThatTheBridgePluginAttachesReachesARemoteHost() {
        Station station = newStation();
        awaitPing(attach("shop", pe1, "blue", station), h2.ip(false));
        assertThat(h2.neighbor(station.ipv4())).contains(station.mac());
        assertThat(pe1.node().link("vx" + BLUE).at("/linkinfo/info_data/port").asInt())
                .isEqualTo(4790);
    }

    @Test
    void everyPanelAndAlertFindsItsSeries() {
        // The histograms need a pull and an admission between two scrapes.
        Wait.eventually(() -> assertThat(prometheus.values("up == 1")).hasSameSizeAs(pods));
        Station pinned = new Station(
                MacAddress.parse("52:54:00:12:34:56"), IpAddress.parse("10.2.0.2"), IpAddress.parse("fd00::2"));
        attach("pinned", pe2, "red", pinned).start(List.of("ping", "-c", "3", "10.2.0.3"));
        Checks.awaitOwner(RED, pinned.mac(), pe2.node(), rr1.node());
        Station remote = newStation();
        h1.hello(List.of(remote));
        Checks.awaitOwner(BLUE, remote.mac(), pe1.node(), rr1.node(), rr2.node());
        Checks.awaitDirect(BLUE, h2, pe2.node(), remote.mac(), pe1.node());

        Wait.eventually(() ->
                assertThat(Dashboard.all()).flatMap(this::queriesWithoutData).isEmpty());

        List<String> selectors = Pattern.compile("(up|leanleaf_\\w+)(\\{[^}]*})?")
                .matcher(String.join(
                        " ",
                        Manifests.tree(Checkout.read("grafana/alerts/rules.yaml"))
                                .findValuesAsText("expr")))
                .results()
                .map(MatchResult::group)
                .toList();
        assertThat(selectors)
                .isNotEmpty()
                .filteredOn(selector -> prometheus.values(selector).isEmpty())
                .isEmpty();
    }

    @Test
    @Order(LAST - 1)
    void pesFollowTheReflectorsName() {
        publish(rr2);
        awaitRelays(rr2);
        publish(rr1, rr2);
        awaitRelays(rr1, rr2);
        Checks.awaitTalking(h1, h2);
    }

    @Test
    @Order(LAST)
    void aVpnIsAddedWithoutARestart() {
        Checks.awaitTalking(h1, h2);
        Flow flow = h1.stream(h2.mac());
        Manifests next = Chart.with("""
                vpns:
                  - {name: blue, vni: 100, route-target: "65000:10", ports: [{name: h1}, {name: h2}]}
                  - {name: yellow, vni: 400}
                """);
        pods.forEach(pod -> pod.apply(next));
        Checks.awaitDefault(400, pe1.node(), rr1.node(), rr2.node());
        Checks.assertDelivered(flow, h2);
    }

    private List<String> queriesWithoutData(Dashboard dashboard) {
        Map<String, String> variables = new HashMap<>(Map.of("__rate_interval", "5m"));
        for (JsonNode variable : dashboard.variables()) {
            Matcher query = LABEL_VALUES.matcher(variable.path("query").asText());
            if (query.matches()) {
                List<String> choices = prometheus.labelValues(expand(query.group(1), variables), query.group(2));
                assertThat(choices)
                        .as("choices of %s in %s", query.group(), dashboard)
                        .isNotEmpty();
                // The last PE is the one with the pinned host.
                variables.put(
                        variable.path("name").asText(),
                        variable.path("allValue").asText(choices.getLast()));
            }
        }
        return dashboard.queries().stream()
                .map(query -> expand(query, variables))
                .filter(query -> prometheus.values(query).stream().allMatch("NaN"::equals))
                .toList();
    }

    private static String expand(String query, Map<String, String> variables) {
        return Pattern.compile("\\$(\\w+)").matcher(query).replaceAll(name -> variables.get(name.group(1)));
    }
}
