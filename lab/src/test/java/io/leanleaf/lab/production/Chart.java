package io.leanleaf.lab.production;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import io.leanleaf.lab.os.Workspace;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The chart, in the hands of a real Helm. */
final class Chart {
    static final Path DIRECTORY = Checkout.resolve("helm/leanleaf");
    static final Path FULL_VALUES = DIRECTORY.resolve("ci/full-values.yaml");
    static final String NAMESPACE = "fabric";

    private Chart() {}

    static Manifests withDefaults() {
        return render(DIRECTORY);
    }

    static Manifests withFullValues() {
        return render(DIRECTORY, FULL_VALUES);
    }

    /** With the full values, overridden by these. */
    static Manifests with(String values) {
        try (Workspace workspace = new Workspace()) {
            return render(DIRECTORY, FULL_VALUES, workspace.write("values.yaml", values));
        }
    }

    static Manifests render(Path chart, Path... values) {
        TemplateCommand command = Helm.template(chart.toString())
                .withName("leanleaf")
                .withNamespace(NAMESPACE)
                .withKubeVersion("1.30.0");
        Stream.of(values).forEach(command::withValuesFile);
        return new Manifests(command.call());
    }
}
