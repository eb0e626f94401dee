package io.leanleaf.service.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.leanleaf.service.Running;
import io.leanleaf.service.config.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloaderTest {
    private static final String GREEN = Running.CONFIG.replace("blue", "green");

    @TempDir
    private Path directory;

    private static String vpnOf(Running daemon) {
        return daemon.node.settings.vpns().getFirst().name();
    }

    @Test
    void aRefusedFileChangesNothingAndIsAFindingUntilItIsMended() throws IOException {
        Path file = Files.writeString(directory.resolve("pe.yaml"), Running.CONFIG);
        try (Running daemon = new Running(file)) {
            Files.writeString(file, GREEN.replace("100", "x"));
            assertThat(daemon.post("/api/v1/reload", "{}").body()).contains("409", "line 6", "vni");
            Files.writeString(file, GREEN.replace("65000", "65001") + "logging.level.io: debug");
            assertThat(daemon.post("/api/v1/reload", "{}").body())
                    .contains("leanleaf.asn, logging.level.io needs a restart");
            Files.delete(file);
            assertThat(daemon.post("/api/v1/reload", "{}").body()).contains("does not exist");

            assertThat(vpnOf(daemon)).isEqualTo("blue");
            assertThat(daemon.get("/api/v1/findings").body()).contains("does not exist");
            assertThat(daemon.get("/actuator/prometheus").body())
                    .containsPattern("reloads_total\\{result=\"refused\",role=\"pe\"} [1-9]");

            Files.writeString(file, GREEN);
            assertThat(daemon.post("/api/v1/reload", "{}").status()).isEqualTo(200);
            assertThat(vpnOf(daemon)).isEqualTo("green");
            assertThat(daemon.get("/api/v1/findings").json().get("items")).isEmpty();
        }
    }

    @Test
    void aKubernetesMountAndASecretFileAreFollowed() throws IOException {
        Path key = Files.writeString(directory.resolve("key"), "one");
        String withKey = "  bgp.md5-key-file: " + key;
        Files.writeString(Files.createDirectory(directory.resolve("v1")).resolve("pe.yaml"), Running.CONFIG + withKey);
        Files.writeString(Files.createDirectory(directory.resolve("v2")).resolve("pe.yaml"), GREEN + withKey);
        Path data = Files.createSymbolicLink(directory.resolve("..data"), Path.of("v1"));
        try (Running daemon =
                new Running(Files.createSymbolicLink(directory.resolve("pe.yaml"), Path.of("..data/pe.yaml")))) {
            Files.move(
                    Files.createSymbolicLink(directory.resolve("..new"), Path.of("v2")),
                    data,
                    StandardCopyOption.ATOMIC_MOVE);
            await().until(() -> vpnOf(daemon).equals("green"));

            Files.writeString(key, "other");
            await().until(() ->
                    new Secret("other").equals(daemon.node.settings.bgp().md5Key()));
        }
    }
}
