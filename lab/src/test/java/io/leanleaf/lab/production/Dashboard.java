package io.leanleaf.lab.production;

import com.fasterxml.jackson.databind.JsonNode;
import io.leanleaf.lab.os.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A file of {@code grafana/dashboards}. */
record Dashboard(String file, JsonNode json) {
    static List<Dashboard> all() {
        try (Stream<Path> files = Files.list(Checkout.resolve("grafana/dashboards"))) {
            return files.sorted()
                    .map(file -> new Dashboard(file.getFileName().toString(), Manifests.tree(Workspace.read(file))))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With the rows. */
    List<JsonNode> panels() {
        return json.path("panels").valueStream().toList();
    }

    List<JsonNode> variables() {
        return json.at("/templating/list").valueStream().toList();
    }

    List<String> queries() {
        return json.findValuesAsText("expr");
    }

    @Override
    public String toString() {
        return file;
    }
}
