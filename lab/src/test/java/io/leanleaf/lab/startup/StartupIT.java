package io.leanleaf.lab.startup;

import static io.leanleaf.lab.support.Checks.awaitOwner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.node.Daemon;
import io.leanleaf.lab.node.Launcher;
import io.leanleaf.lab.node.Pe;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.support.Scenario;
import io.leanleaf.lab.traffic.Host;
import io.leanleaf.service.node.Rows;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A daemon that cannot run says why, in words. Each test has a machine of its own. */
class StartupIT extends Scenario {
    @Override
    protected void build() {}

    @ParameterizedTest
    @CsvSource({"mac-table.limt, 8, limt", "mac-table.mode, lazy, on-demand", "router-id, 192.0.2.999, 192.0.2.999"})
    void aBadConfigurationNamesTheKeyAndTheLine(String key, String value, String hint) {
        Pe pe = fabric.pe("pe" + newStation().ipv6().low());
        pe.config().set("bgp.reflectors", List.of("192.0.2.101")).set(key, value);
        String word = key.substring(key.indexOf('.') + 1);
        int line = 1
                + (int) pe.config()
                        .toYaml()
                        .lines()
                        .takeWhile(text -> !text.contains(word + ":"))
                        .count();

        pe.start();

        assertThat(refusalOf(pe.program())).contains(word, hint).containsPattern("(line |:)" + line + "\\b");
    }

    @Test
    void aMissingFileIsAnError() {
        String file = fabric.workspace().resolve("absent.yaml").toString();

        Program daemon = fabric.machine("no-file").namespace().start(Launcher.command("pe", "--config", file));

        assertThat(refusalOf(daemon)).contains(file);
    }

    @ParameterizedTest
    @ValueSource(ints = {179, 8179})
    void aBusyPortIsNamed(int port) throws IOException {
        Daemon rr = lonelyReflector("rr" + port);
        try (ServerSocket holder = rr.namespace().call(() -> new ServerSocket(port))) {
            rr.start();

            assertThat(refusalOf(rr.program())).containsPattern("\\b" + holder.getLocalPort() + "\\b");
        }
    }

    @Test
    void aMissingPrivilegeIsNamed() {
        Pe pe = fabric.pe("no-caps");
        pe.config().set("bgp.reflectors", List.of("192.0.2.101")).vpn(100);
        pe.writeConfig(pe.config().toYaml());
        List<String> command = new ArrayList<>(List.of("setpriv", "--bounding-set=-net_admin", "--inh-caps=-all"));
        command.addAll(Launcher.command("pe", "--config", pe.configFile().toString()));

        assertThat(refusalOf(pe.namespace().start(command))).contains("CAP_NET_ADMIN");
    }

    @Test
    void valuesInYamlMeanWhatWasTyped() {
        Daemon rr = lonelyReflector("rr");
        Pe pe = fabric.pe("typed");
        Host host = fabric.looseHost("h1", pe.namespace(), newStation().withMac(MacAddress.parse("52:54:00:12:34:56")));
        rr.startFrom("""
                leanleaf:
                  asn: 65000
                  router-id: %s
                  bgp:
                    clients: [192.0.2.0/24]
                  vpns:
                    - name: 0100
                      vni: 100
                      route-target: 65000:10
                      pinned-only: true
                      pins:
                        - { mac: 52:54:00:12:34:56, pe: %s }
                """.formatted(rr.address(), pe.address()));
        pe.startFrom("""
                leanleaf:
                  asn: 65000
                  router-id: %s
                  bgp:
                    reflectors: [%s]
                  vpns:
                    - name: 0100
                      vni: 100
                      route-target: 65000:10
                      ports:
                        - { name: h1 }
                """.formatted(pe.address(), rr.address()));
        rr.awaitReady();
        pe.awaitReady();

        host.hello();

        awaitOwner(100, host.mac(), pe, rr);
        assertThat(pe.vpns())
                .extracting(Rows.Vpn::name, Rows.Vpn::routeTarget)
                .containsExactly(tuple("0100", "65000:10"));
        assertThat(rr.routes(100, host.mac()).getFirst().routeTargets()).containsExactly("65000:10");
    }

    @Test
    void aFourOctetAsAndALargeVniNeedAnExplicitRouteTarget() {
        Pe pe = fabric.pe("large");
        pe.config()
                .set("bgp.reflectors", List.of("192.0.2.101"))
                .set("asn", 4_200_000_000L)
                .vpn(1_000_000);

        pe.start();

        assertThat(refusalOf(pe.program())).contains("route-target");
    }

    private Daemon lonelyReflector(String name) {
        Daemon reflector = fabric.reflector(name);
        reflector.config().unset("bgp.reflectors");
        return reflector;
    }

    private static String refusalOf(Program daemon) {
        assertThat(daemon.exitCode()).as(daemon.output()).isNotZero();
        assertThat(daemon.output()).doesNotContain("\tat ", "Exception", "Caused by");
        assertThat(daemon.output().lines().filter(line -> !line.isBlank() && !line.contains("INFO")))
                .hasSizeBetween(1, 3);
        return daemon.output();
    }
}
