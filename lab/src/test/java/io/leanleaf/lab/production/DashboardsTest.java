package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.leanleaf.service.node.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class DashboardsTest {
    private static final int COLUMNS = 24;

    static List<Dashboard> dashboards() {
        return Dashboard.all();
    }

    @ParameterizedTest
    @MethodSource("dashboards")
    void everyPanelIsComplete(Dashboard dashboard) {
        assertThat(dashboard.json().path("uid").asText() + ".json").isEqualTo(dashboard.file());
        assertThat(dashboard.panels())
                .map(panel -> panel.required("id").asInt())
                .doesNotHaveDuplicates();
        assertThat(dashboard.panels())
                .filteredOn(panel -> !panel.path("type").asText().equals("row"))
                .isNotEmpty()
                .allSatisfy(panel -> {
                    assertThat(panel.path("type").asText()).isIn("stat", "timeseries");
                    assertThat(List.of("/title", "/description", "/fieldConfig/defaults/unit", "/targets/0/expr"))
                            .noneMatch(field -> panel.at(field).asText().isBlank());
                    assertThat(panel.at("/datasource/uid").asText()).isEqualTo("${datasource}");
                    assertThat(panel.findValuesAsText("refId"))
                            .doesNotHaveDuplicates()
                            .hasSize(panel.path("targets").size());
                });
    }

    @ParameterizedTest
    @MethodSource("dashboards")
    void panelsFitTheGridAndDoNotOverlap(Dashboard dashboard) {
        List<Integer> cells = new ArrayList<>();
        for (JsonNode place : dashboard.json().findValues("gridPos")) {
            int left = place.required("x").asInt();
            int right = left + place.required("w").asInt();
            int top = place.required("y").asInt();
            assertThat(right).isBetween(left + 1, COLUMNS);
            for (int y = top; y < top + place.required("h").asInt(); y++) {
                IntStream.range(y * COLUMNS + left, y * COLUMNS + right).forEach(cells::add);
            }
        }
        assertThat(cells).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @MethodSource("dashboards")
    void queriesUseTheDeclaredVariablesAndNoOthers(Dashboard dashboard) {
        Set<String> used = Pattern.compile("\\$\\{?([a-z]\\w*)")
                .matcher(dashboard.json().path("panels").toString())
                .results()
                .map(match -> match.group(1))
                .collect(Collectors.toSet());
        assertThat(dashboard.variables())
                .map(variable -> variable.path("name").asText())
                .hasSameElementsAs(used);
    }

    @ParameterizedTest
    @EnumSource(Metric.class)
    void everyMetricHasAPanelAndALineInTheManual(Metric metric) {
        String name = metric.meterName().replace('.', '_')
                + switch (metric.type()) {
                    case COUNTER -> "_total";
                    case TIMER -> "_seconds";
                    case GAUGE -> "";
                };
        assertThat(dashboards())
                .flatMap(Dashboard::queries)
                .anyMatch(query -> query.contains(name + "{") || query.contains(name + "_bucket{"));
        assertThat(Checkout.read("docs/monitoring.md").lines()).anyMatch(line -> line.startsWith("| `" + name + "` |"));
    }
}
