package io.leanleaf.lab.startup;

import static io.leanleaf.lab.support.Checks.awaitDirect;
import static io.leanleaf.lab.support.Checks.awaitTalking;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The release archive does the main job, unpacked outside the checkout in a directory with a space in its name. */
class ArchiveIT extends Scenario {
    private static final int VNI = 100;
    private static final String LAUNCHER = "leanleaf.launcher";

    private final Optional<String> usualLauncher = Optional.ofNullable(System.getProperty(LAUNCHER));
    private Path home;
    private Daemon rr;
    private Pe pe1;
    private Pe pe2;
    private Host a;
    private Host b;

    @Override
    protected void build() {
        rr = fabric.reflector("rr");
        pe1 = fabric.pe("pe1");
        pe2 = fabric.pe("pe2");
        a = fabric.host("a", pe1, VNI);
        b = fabric.host("b", pe2, VNI);
        home = fabric.workspace().resolve("a release/leanleaf");
        try (DirectoryStream<Path> archives =
                Files.newDirectoryStream(Path.of("../dist/target"), "leanleaf-*.tar.gz")) {
            Path parent = Files.createDirectories(home.getParent());
            rr.namespace()
                    .run(
                            "tar",
                            "-C",
                            parent.toString(),
                            "-xf",
                            archives.iterator().next().toAbsolutePath().toString());
            // As an installation links it into the PATH.
            System.setProperty(
                    LAUNCHER,
                    Files.createSymbolicLink(fabric.workspace().resolve("leanleaf"), home.resolve("bin/leanleaf"))
                            .toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @AfterAll
    void restoreTheLauncher() {
        usualLauncher.ifPresentOrElse(path -> System.setProperty(LAUNCHER, path), () -> System.clearProperty(LAUNCHER));
    }

    @Test
    void hostsTalkAndTheirFlowTurnsDirect() throws IOException {
        awaitTalking(a, b);
        awaitDirect(VNI, a, pe1, b.mac(), pe2);

        assertThat(rr.cli("show", "macs").outputOfSuccess())
                .contains(a.mac().toString(), b.mac().toString());
        assertThat(Files.readString(Path.of("/proc/" + pe1.program().pid() + "/cmdline")))
                .contains("a release/leanleaf/conf/pe.flags")
                .doesNotContain("dist/target");
    }

    @ParameterizedTest
    @ValueSource(strings = {"reflector", "pe"})
    void hasAValidExampleAndAUnitForEachDaemon(String role) {
        String example = home.resolve("conf/examples/" + role + ".yaml").toString();

        assertThat(rr.cli("check", "--role", role, "--config", example).outputOfSuccess())
                .contains("is valid")
                .doesNotContain("warning");
        assertThat(home.resolve("conf/systemd/leanleaf-" + role + ".service"))
                .content()
                .contains("bin/leanleaf " + role + " --config");
    }
}
