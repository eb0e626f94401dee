package io.leanleaf.service.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** {@code docs/configuration.md} and the examples say what the code does. */
class ManualTest {
    private static final Path EXAMPLES = Path.of("../conf/examples");
    private static final Pattern ROW =
            Pattern.compile("\\| `([^`]+)` \\| (?:`([^`]+)`|[^|`]+) \\| (yes|restart) \\| .*");

    private static List<Matcher> rows() throws IOException {
        return Files.readAllLines(Path.of("../docs/configuration.md")).stream()
                .map(ROW::matcher)
                .filter(Matcher::matches)
                .toList();
    }

    private static String keyOf(Matcher row) {
        return row.group(1).startsWith("server.") ? row.group(1) : "leanleaf." + row.group(1);
    }

    private static Configuration example(String name) {
        return Configuration.load(new Sources(EXAMPLES.resolve(name), Map.of(), Map.of(), Map.of()));
    }

    @Test
    void everyKeyIsListedWithItsDefault() throws IOException {
        KeyCatalog catalog = new KeyCatalog();
        Map<String, String> remainingLists = Map.of(
                "leanleaf.bgp.peers[0].address", "192.0.2.9",
                "leanleaf.vpns[0].vni", "1",
                "leanleaf.vpns[0].ports[0].name", "h1",
                "leanleaf.vpns[0].pins[0].mac", "02:00:00:00:00:01",
                "leanleaf.vpns[0].pins[0].pe", "192.0.2.1");
        Configuration.load(
                new Sources(EXAMPLES.resolve("reflector.yaml"), remainingLists, Map.of(), Map.of()), catalog);

        assertThat(rows().stream()
                        .collect(Collectors.toMap(ManualTest::keyOf, row -> Objects.toString(row.group(2), ""))))
                .containsExactlyInAnyOrderEntriesOf(catalog.defaults());
    }

    @Test
    void theKeysThatNeedARestartAreMarked() throws IOException {
        assertThat(rows())
                .filteredOn(row -> row.group(3).equals("restart"))
                .map(ManualTest::keyOf)
                .containsExactlyInAnyOrderElementsOf(RestartKeys.names());
    }

    @Test
    void theExamplesAreValid() {
        assertThat(Warnings.of(example("reflector.yaml"), Role.REFLECTOR)).isEmpty();
        assertThat(Warnings.of(example("pe.yaml"), Role.PE)).isEmpty();
        assertThat(example("pe.properties")).isEqualTo(example("pe.yaml"));
    }
}
