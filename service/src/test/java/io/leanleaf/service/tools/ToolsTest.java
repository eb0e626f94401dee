package io.leanleaf.service.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.dataplane.Diagnosis;
import io.leanleaf.service.Running;
import io.leanleaf.service.node.Rows;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolsTest {
    @TempDir
    private Path directory;

    private final ByteArrayOutputStream output = new ByteArrayOutputStream();
    private final PrintStream out = new PrintStream(output, true, StandardCharsets.UTF_8);

    private String printed() {
        return output.toString(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --config FILE                                     | 0 | is valid
            --config=FILE --role reflector                    | 0 | no PE may connect
            --config FILE --json --leanleaf.bgp.md5-key=abc   | 0 | "md5-key":"(hidden)"
            --config FILE --leanleaf.asn=0                    | 1 | the command line: leanleaf.asn
            --config FILE.absent --json                       | 1 | {"error":
            --config FILE --role spine                        | 2 | reflector, pe
            FILE                                              | 2 | --config FILE
            """)
    void checkSaysWhatItFound(String arguments, int status, String text) throws IOException {
        Path file = Files.writeString(directory.resolve("pe.yaml"), Running.CONFIG);
        List<String> words = Stream.of(("check " + arguments).split(" "))
                .map(word -> word.replace("FILE", file.toString()))
                .toList();

        assertThat(Tools.run(words, out, out)).isEqualTo(status);
        assertThat(printed()).contains(text);
    }

    @Test
    void doctorJoinsTheKernelAndTheDaemon() throws IOException {
        Doctor healthy = new Doctor((_, _) -> List.of());
        Doctor sick = new Doctor(
                (port, vtep) -> List.of(new Diagnosis("port " + port + " of " + vtep + " is held", "free it")));
        ToolOptions options;
        try (Running daemon =
                new Running(Files.writeString(directory.resolve("pe.yaml"), Running.CONFIG + "  vxlan.port: 8472"))) {
            options = ToolOptions.parse("doctor", List.of("--url", daemon.url()));
            assertThat(healthy.run(options, out)).isZero();

            daemon.node.findings = List.of(new Rows.Finding("no session", "dial"));
            assertThat(sick.run(options, out)).isEqualTo(1);
            assertThat(printed()).contains("port 8472 of 192.0.2.1 is held", "free it", "no session", "dial");
        }
        assertThat(healthy.run(options, out)).isEqualTo(1);
        assertThat(printed()).contains("No daemon answers");
    }
}
