package io.leanleaf.service.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
    private static final String HEAD = "leanleaf:\n  asn: 65000\n  router-id: 192.0.2.1\n";

    @TempDir
    private Path directory;

    private final Map<String, String> arguments = new HashMap<>();
    private final Map<String, String> environment = new HashMap<>();

    private Configuration load(String name, byte[] content) throws IOException {
        return Configuration.load(
                new Sources(Files.write(directory.resolve(name), content), arguments, Map.of(), environment));
    }

    private Configuration load(String yaml) throws IOException {
        return load("pe.yaml", yaml.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void valuesMeanWhatWasTyped() throws IOException {
        Settings settings = load("""
                leanleaf:
                  asn: 1.10
                  router-id: 192.0.2.1
                  vtep: 2001:0:0:0:0:0:0:1
                  vpns:
                    - name: 0100
                      vni: 0200
                      route-target: 65000:10
                      pins:
                        - { mac: 52:54:00:12:34:56, pe: 192.0.2.2 }
                        - { mac: 0200.0000.0001, pe: 192.0.2.2, port: no }
                """).settings();

        VpnSettings vpn = settings.vpns().getFirst();
        assertThat(settings.asn()).isEqualTo(65546);
        assertThat(settings.vtep()).hasToString("2001::1");
        assertThat(vpn.name()).isEqualTo("0100");
        assertThat(vpn.vni()).isEqualTo(new Vni(200));
        assertThat(vpn.routeTarget()).hasToString("65000:10");
        assertThat(vpn.pins())
                .extracting(pin -> pin.mac().toString(), VpnSettings.Pin::port)
                .containsExactly(tuple("52:54:00:12:34:56", null), tuple("02:00:00:00:00:01", "no"));
    }

    @Test
    void defaultsFollowOtherKeys() throws IOException {
        Settings settings = load("""
                leanleaf:
                  asn: 4200000000
                  router-id: 192.0.2.1
                  vtep: 2001:db8::1
                  bfd:
                  bgp: { port: 1179, hold-time: 5m, reflectors: [rr.example, "[2001:db8::2]:5", "2001:db8::3", "rr:6"] }
                  vpns: [{ vni: 7, ports: [] }]
                """).settings();

        assertThat(settings.bgp().listenAddress()).isEqualTo(IpAddress.ANY_V6);
        assertThat(settings.bgp().clusterId()).isEqualTo(settings.routerId());
        assertThat(settings.bgp().sendHoldTime()).hasMinutes(10);
        assertThat(settings.bgp().reflectors())
                .extracting(Settings.Endpoint::host, Settings.Endpoint::port)
                .containsExactly(
                        tuple("rr.example", 1179), tuple("2001:db8::2", 5), tuple("2001:db8::3", 1179), tuple("rr", 6));
        assertThat(settings.vpns())
                .extracting(VpnSettings::name, vpn -> vpn.routeTarget().toString())
                .containsExactly(tuple("vni7", "59904:7"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyUnicodeEncodingAndLineEndingWorks(Charset charset) throws IOException {
        String yaml = HEAD + "  vpns: [{ name: grün, vni: 1 }]\n";
        Configuration expected = load(yaml);

        assertThat(expected.settings().vpns().getFirst().name()).isEqualTo("grün");
        assertThat(load("a.yaml", yaml.getBytes(charset))).isEqualTo(expected);
        assertThat(load("b.yaml", ("\uFEFF" + yaml.replace("\n", "\r\n")).getBytes(charset)))
                .isEqualTo(expected);
    }

    @Test
    void aLegacyCodePageIsRefusedOnlyInAValue() throws IOException {
        assertThat(load("a.yaml", (HEAD + "# grün").getBytes(StandardCharsets.ISO_8859_1)))
                .isEqualTo(load(HEAD));
        assertThatThrownBy(() -> load(
                        "b.yaml", (HEAD + "  vpns: [{ name: grün, vni: 1 }]").getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContainingAll("line 4", "UTF-8");
    }

    @Test
    void propertiesAndTheEnvironmentSayTheSameAsYaml() throws IOException {
        Configuration yaml = load(HEAD + """
                  bgp: { reflectors: [192.0.2.8, 192.0.2.9], md5-key: secret }
                  MacTable: { Mode: FULL }
                  vpns:
                    - &blue { vni: 100, admission: Relay_First, ports: [{ name: h1 }] }
                    - { <<: *blue, vni: 200, ports: ~ }
                """);
        Configuration properties = load("pe.properties", """
                # a comment \\
                leanleaf.asn = 65000\s
                leanleaf.routerId: 192.0.2.1
                leanleaf.bgp.reflectors=192.0.2.8, \\
                    192.0.2.9
                leanleaf.bgp.md5-key=secret
                leanleaf.mac_table.mode=full
                leanleaf.vpns[0].vni=100
                leanleaf.vpns[0].admission=relay-first
                leanleaf.vpns[0].ports[0].name=h1
                leanleaf.vpns[1].vni=200
                leanleaf.vpns[1].admission=relay-first
                """.getBytes(StandardCharsets.UTF_8));
        Stream.of(
                        "ASN=65000",
                        "ROUTER_ID=192.0.2.1",
                        "BGP_REFLECTORS_0=192.0.2.8",
                        "BGP_REFLECTORS_1=192.0.2.9",
                        "BGP_MD5_KEY=secret",
                        "MACTABLE_MODE=full",
                        "VPNS_0_VNI=100",
                        "VPNS_0_ADMISSION=relay-first",
                        "VPNS_0_PORTS_0_NAME=h1",
                        "VPNS_1_VNI=200",
                        "VPNS_1_ADMISSION=relay-first",
                        "JAVA_OPTS=-Xmx1g",
                        "URL=x",
                        "TOKEN=y",
                        "REFLECTOR_PORT_179_TCP_ADDR=192.0.2.7")
                .map(line -> line.split("=", 2))
                .forEach(pair -> environment.put("LEANLEAF_" + pair[0], pair[1]));

        assertThat(yaml.settings().vpns()).hasSize(2);
        assertThat(properties).isEqualTo(yaml);
        assertThat(Configuration.load(new Sources(null, Map.of(), Map.of(), environment)))
                .isEqualTo(yaml);
    }

    @Test
    void argumentsWinOverTheEnvironmentAndThatOverTheFile() throws IOException {
        arguments.put("leanleaf.asn", "1");
        environment.putAll(Map.of(
                "LEANLEAF_ASN", "2", "LEANLEAF_VPNS_0_VNI", "9", "NODE", "192.0.2.7", "LOGGING_LEVEL_ROOT", "warn"));

        Configuration configuration = load(
                HEAD
                        + "  vtep: ${NODE}\n  vpns: [{ vni: 1, name: a }, { vni: 2 }]\nlogging.level: { root: info, io: debug }");

        assertThat(configuration.settings().asn()).isEqualTo(1);
        assertThat(configuration.settings().vtep()).hasToString("192.0.2.7");
        assertThat(configuration.settings().vpns())
                .extracting(VpnSettings::name)
                .containsExactly("vni9");
        assertThat(configuration.spring()).isEqualTo(Map.of("logging.level.io", "debug"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mac-table: { limt: 8 }                                    | did you mean leanleaf.mac-table.limit?
            colour: blue                                              | leanleaf has asn, router-id
            mac-table: { mode: lazy }                                 | on-demand, conversational, full
            mac-table: { limit: 4,096 }                               | unknown key
            mac-table: 8                                              | mode, limit, idle-time
            vtep: [192.0.2.1]                                         | takes plain values
            vtep: 224.0.0.1                                           | one machine
            vtep: ${ABSENT}                                           | not set
            ASN: 1                                                    | given twice
            bgp: { hold-time: 90 }                                    | with a unit
            bgp: { hold-time: 99999999999999999d }                    | 3s to 65535s
            bgp: { send-hold-time: 10s }                              | longer than hold-time
            bgp: { reflectors: [192.0.2.999] }                        | 192.0.2.999
            bgp: { reflectors: [192.0.2.0/24] }                       | DNS name
            bgp: { clients: [{ address: 192.0.2.1 }] }                | takes plain values
            bgp: { peers: [192.0.2.1] }                               | address: this key is required
            bgp: { md5-key-file: /absent/key }                        | /absent/key does not exist
            vpns: { vni: 1 }                                          | must be a list
            vpns: blue                                                | must be a list
            vpns: [{ name: a }]                                       | vni: this key is required
            vpns: [{ vin: 1 }]                                        | did you mean vni?
            vpns: [{ vni: 16777216 }]                                 | 1 to 16777215
            vpns: [{ vni: 1 }, { vni: 1 }]                            | used already
            vpns: [{ vni: 1 }, { vni: 2, name: 1 }]                   | used already
            vpns: [{ vni: 1 }, { vni: 2, route-target: "65000:1" }]   | used already
            vpns: [{ vni: 1, ports: [{ name: a }, { name: a }] }]     | used already
            vpns: [{ vni: 1, ports: [{ name: sixteen-letters- }] }]   | 15 bytes
            vpns: [{ vni: 1, name: "a\\nb" }]                         | control characters
            vpns: [{ vni: 1, default-via: "2001:db8::1" }]            | both
            vpns: [{ vni: 1, pins: [{ mac: ffff.ffff.ffff }] }]       | group address
            vpns: &a [*a]                                             | levels
            vpns: ]                                                   | not valid YAML
            """)
    void anErrorNamesTheLineAndTheCause(String line, String cause) {
        assertThatThrownBy(() -> load(HEAD + "  " + line + "\n"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("pe.yaml line 4: ", cause);
    }

    @Test
    void keysOutsideLeanleafAndMisspeltVariablesAreErrors() {
        assertThatThrownBy(() -> load(HEAD + "vpns: []")).hasMessageContainingAll("line 4", "keys start with leanleaf");
        environment.put("LEANLEAF_BGP_HOLDTIM", "9s");
        assertThatThrownBy(() -> load(HEAD)).hasMessageContainingAll("LEANLEAF_BGP_HOLDTIM", "hold-time");
    }

    @ParameterizedTest
    @CsvSource({
        "'logging.level.io: loud', 'debug, info'",
        "'logging.structured.format.console: json', ecs",
        "'server.prot: 1', server.port"
    })
    void springsCommonKeysAreChecked(String line, String hint) {
        assertThatThrownBy(() -> load(HEAD + line)).hasMessageContainingAll("line 4", hint);
    }

    @Test
    void aNoBreakSpaceIsNamed() {
        assertThatThrownBy(() -> load(HEAD.replace("asn: ", "asn:\u00a0")))
                .hasMessageContaining("line 2 has a no-break space");
        assertThatThrownBy(() -> load(HEAD + "\u00a0 vtep: 192.0.2.1"))
                .hasMessageContainingAll("line 4", "no-break space");
    }

    @Test
    void aLargeAsAndALargeVniNeedARouteTarget() {
        arguments.put("leanleaf.asn", "4200000000");

        assertThatThrownBy(() -> load(HEAD + "  vpns: [{ vni: 65536 }]"))
                .hasMessageContainingAll("line 4", "route-target");
    }

    @Test
    void secretsAreNeverShown() throws IOException {
        Path file = Files.writeString(directory.resolve("key"), "hunter2\r\n");
        Configuration configuration =
                load(HEAD + "  bgp.md5-key-file: " + file + "\n  api.token: hunter2\nserver.ssl.key-password: hunter2");

        assertThat(configuration.settings().bgp().md5Key()).isEqualTo(new Secret("hunter2"));
        assertThat(configuration.toString()).doesNotContain("hunter2");
        for (String line : List.of(
                "bgp.md5-key: " + "hunter2".repeat(12),
                "bgp.md5-key: \"hunter2",
                "bgp.md5-key: *hunter2",
                "bgp.md5-key: ${hunter2}",
                "bgp.md5-ky: hunter2",
                "api.token: hunter2 x")) {
            assertThatThrownBy(() -> load(HEAD + "  " + line))
                    .isInstanceOf(ConfigException.class)
                    .hasMessageNotContaining("hunter2");
        }
    }
}
