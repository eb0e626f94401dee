package io.leanleaf.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole process, around a {@link FakeNode}. */
class DaemonTest {
    @TempDir
    private Path directory;

    private Process daemon;

    private void start(String... arguments) throws IOException {
        Path file = Files.writeString(directory.resolve("pe.yaml"), Running.CONFIG);
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/java",
                "--enable-native-access=ALL-UNNAMED",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                FakeNode.class.getName(),
                "--config",
                file.toString()));
        command.addAll(List.of(arguments));
        daemon = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("log").toFile())
                .start();
    }

    private List<String> log() throws IOException {
        return Files.readAllLines(directory.resolve("log"));
    }

    @AfterEach
    void stop() {
        daemon.destroyForcibly();
    }

    @Test
    void logsInJsonAndClosesTheNodeOnSigterm() throws IOException, InterruptedException {
        start("--server.port=0", "--logging.structured.format.console=logstash");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> !daemon.isAlive() || log().toString().contains("Started pe"));

        daemon.destroy();

        assertThat(daemon.waitFor(1, TimeUnit.MINUTES)).isTrue();
        assertThat(log())
                .allMatch(line -> line.startsWith("{\""))
                .last()
                .asString()
                .contains("the node is closed");
    }

    @Test
    void aBusyPortIsOneLine() throws IOException, InterruptedException {
        try (ServerSocket holder = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            start("--server.port=" + holder.getLocalPort());

            assertThat(daemon.waitFor(1, TimeUnit.MINUTES)).isTrue();
            assertThat(daemon.exitValue()).isEqualTo(1);
            assertThat(log()).singleElement().asString().contains("port " + holder.getLocalPort());
        }
    }
}
