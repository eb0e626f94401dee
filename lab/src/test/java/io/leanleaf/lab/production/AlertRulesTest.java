package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlertRulesTest {
    private final JsonNode rules = Manifests.tree(Checkout.read("grafana/alerts/rules.yaml"));
    private final List<String> alerts = rules.findValuesAsText("alert");

    @ParameterizedTest
    @ValueSource(strings = {"check rules --lint-fatal rules.yaml", "test rules rules_test.yaml"})
    void promtoolPasses(String arguments) throws IOException, InterruptedException {
        Process promtool;
        try {
            promtool = new ProcessBuilder(("promtool " + arguments).split(" ", -1))
                    .directory(Checkout.resolve("grafana/alerts").toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            assumeTrue(Boolean.parseBoolean(System.getenv("CI")), "promtool is not installed; bin/test installs it");
            throw e;
        }
        String output = new String(promtool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(promtool.waitFor()).as(output).isZero();
    }

    @Test
    void everyAlertFiresInATest() {
        assertThat(Manifests.tree(Checkout.read("grafana/alerts/rules_test.yaml"))
                        .findParents("alertname"))
                .filteredOn(test -> !test.path("exp_alerts").isEmpty())
                .map(test -> test.path("alertname").asText())
                .hasSameElementsAs(alerts);
    }

    @Test
    void everyAlertPointsToItsRunbookEntry() {
        assertThat(Checkout.read("docs/monitoring.md").lines().filter(line -> line.startsWith("### Leanleaf")))
                .map(heading -> heading.substring("### ".length()))
                .isEqualTo(alerts);
        assertThat(rules.findValuesAsText("runbook"))
                .isEqualTo(alerts.stream()
                        .map(alert -> "docs/monitoring.md#" + alert.toLowerCase(Locale.ROOT))
                        .toList());
    }
}
