package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.openshift.api.model.monitoring.v1.PodMetricsEndpoint;
import io.leanleaf.lab.node.Api;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Workspace;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** A real Prometheus on a machine of the lab, which scrapes pods as the PodMonitor says, but every second. */
final class Prometheus {
    /** As the operator names it. */
    static final String JOB = Chart.NAMESPACE + "/leanleaf-daemons";

    private static final String ADDRESS = "127.0.0.1:9090";

    private final Machine machine;

    Prometheus(Machine machine, PodMetricsEndpoint endpoint, List<Pod> pods) {
        this.machine = machine;
        Workspace workspace = machine.namespace().workspace();
        String targets = pods.stream()
                .map(pod ->
                        "{targets: ['%s'], labels: {instance: %s}}".formatted(pod.endpoint(endpoint.getPort()), pod))
                .collect(Collectors.joining(", "));
        Path config = workspace.write("prometheus.yaml", """
                global: {scrape_interval: 1s}
                scrape_configs:
                  - {job_name: %s, metrics_path: %s, static_configs: [%s]}
                """.formatted(JOB, endpoint.getPath(), targets));
        machine.namespace()
                .start(List.of(
                        "prometheus",
                        "--config.file=" + config,
                        "--storage.tsdb.path=" + workspace.resolve("tsdb"),
                        "--web.listen-address=" + ADDRESS));
    }

    /** The values of an instant query. */
    List<String> values(String query) {
        return get("query?query=" + URLEncoder.encode(query, StandardCharsets.UTF_8))
                .path("result")
                .valueStream()
                .map(series -> series.at("/value/1").asText())
                .toList();
    }

    /** What Grafana's {@code label_values(selector, label)} gives. */
    List<String> labelValues(String selector, String label) {
        return get("label/" + label + "/values?match%5B%5D=" + URLEncoder.encode(selector, StandardCharsets.UTF_8))
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    private JsonNode get(String path) {
        Api.Response response = Http.get(machine, ADDRESS + "/api/v1/" + path);
        assertThat(response.status()).as("%s: %s", path, response.body()).isEqualTo(200);
        return Manifests.tree(response.body()).path("data");
    }
}
