package io.leanleaf.service.tools;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.Diagnosis;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.service.config.ConfigException;
import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.telemetry.LogText;
import java.io.IOException;
import java.io.PrintStream;
import java.net.ConnectException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Joins what the kernel shows with what the daemon knows, if one runs. */
final class Doctor {
    private static final int DEFAULT_VXLAN_PORT = 4789;

    interface Examiner {
        List<Diagnosis> diagnose(int vxlanPort, @Nullable IpAddress vtep);
    }

    private final Examiner kernel;

    Doctor(Examiner kernel) {
        this.kernel = kernel;
    }

    int run(ToolOptions options, PrintStream out) {
        Set<Rows.Finding> findings = new LinkedHashSet<>();
        Optional<Configuration> configuration = Optional.empty();
        try {
            configuration = options.configuration();
        } catch (ConfigException e) {
            findings.add(new Rows.Finding(
                    String.valueOf(e.getMessage()), "Mend the configuration; leanleaf check tries it."));
        }
        DaemonClient daemon = new DaemonClient(options.urlOf(configuration));
        Optional<Underlay> underlay = configuration.map(Configuration::settings).map(Underlay::of);
        String note = "";
        try {
            JsonNode answer = daemon.get("/api/v1/findings");
            if (!answer.has("items")) {
                throw new IOException(answer.path("detail").asString("the answer is not Leanleaf's"));
            }
            answer.path("items")
                    .forEach(item -> findings.add(new Rows.Finding(
                            item.path("problem").asString(), item.path("remedy").asString())));
            underlay = Underlay.of(answer.path("underlay"));
        } catch (IOException e) {
            note = "No daemon answers at " + daemon + " (" + e.getMessage() + ")";
            if (options.url() != null || !(e instanceof ConnectException)) {
                findings.add(new Rows.Finding(note, "Start the daemon, or give its API with --url."));
                note = "";
            }
        }
        if (daemon.isLocal()) {
            examine(underlay.orElse(new Underlay(true, DEFAULT_VXLAN_PORT, null)), findings);
        }
        report(findings, note, options.json(), out);
        return findings.isEmpty() ? 0 : Tools.FAILED;
    }

    /** A plain reflector does not use the kernel. */
    private record Underlay(
            boolean used, int vxlanPort, @Nullable IpAddress vtep) {
        static Underlay of(Settings settings) {
            return new Underlay(settings.relay().enabled(), settings.vxlan().port(), settings.vtep());
        }

        static Optional<Underlay> of(JsonNode json) {
            return json.isObject()
                    ? Optional.of(new Underlay(
                            json.path("used").asBoolean(),
                            json.path("vxlanPort").asInt(),
                            IpAddress.parse(json.path("vtep").asString())))
                    : Optional.empty();
        }
    }

    private void examine(Underlay underlay, Set<Rows.Finding> findings) {
        try {
            if (underlay.used()) {
                kernel.diagnose(underlay.vxlanPort(), underlay.vtep())
                        .forEach(found -> findings.add(new Rows.Finding(found.problem(), found.remedy())));
            }
        } catch (KernelException e) {
            findings.add(new Rows.Finding(
                    String.valueOf(e.getMessage()), "Run doctor as root, in the daemon's network namespace."));
        }
    }

    private static void report(Set<Rows.Finding> findings, String note, boolean json, PrintStream out) {
        if (json) {
            out.println(ToolJson.write(
                    note.isEmpty()
                            ? Map.of("items", findings)
                            : new TreeMap<>(Map.of("items", findings, "note", note))));
            return;
        }
        for (Rows.Finding finding : findings) {
            out.println("Problem: " + LogText.escape(finding.problem()));
            out.println(" Remedy: " + LogText.escape(finding.remedy()));
        }
        if (!note.isEmpty()) {
            out.println(LogText.escape(note) + ", so only the machine was examined.");
        }
        if (findings.isEmpty()) {
            out.println("No problem found.");
        }
    }
}
