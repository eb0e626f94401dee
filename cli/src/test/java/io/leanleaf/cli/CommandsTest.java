package io.leanleaf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    @AutoClose
    private final MockDaemon daemon = new MockDaemon();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            withdraw --customer 7 --to 192.0.2.2 | {"customer":7,"all":false,"to":"192.0.2.2"}
            withdraw --interface eth1            | {"interface":"eth1","all":false}
            restore --all --vpn blue             | {"all":true,"vpn":"blue"}
            unfreeze --mac 02:00:00:00:00:01     | {"mac":"02:00:00:00:00:01"}
            unfreeze --vpn @blue --ip 10.0.0.1   | {"vpn":"@blue","ip":"10.0.0.1"}
            reload                               | {}
            """)
    void aChangeIsPostedAndItsAnswerPrinted(String command, String body) {
        daemon.answer(200, "{'message':'done'}");
        assertThat(daemon.run(command)).isEqualTo(new MockDaemon.Result(0, "done\n", ""));
        assertThat(daemon.requests)
                .containsExactly(new MockDaemon.Request(
                        "POST /api/v1/" + command.replaceFirst(" .*", ""), null, "application/json", body));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            withdraw                    | --customer
            withdraw --all --customer 1 | mutually exclusive
            withdraw --customer one     | one
            show bananas                | peers, vpns
            show macs --limit 0         | --limit
            show macs --colour          | --colour
            locate printer              | neither a MAC nor an IP
            frobnicate                  | frobnicate
            --json doctor               | first argument
            """)
    void aWrongCommandLineIsOneLineAndAsksNothing(String command, String named) {
        MockDaemon.Result result = daemon.run(command);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).startsWith("leanleaf: ").contains(named);
        assertThat(daemon.requests).isEmpty();
    }

    @Test
    void locatePrintsThePlaceAndTheMoves() {
        daemon.answer(200, """
                {'items':[{'vpn':'blue','mac':'02:00:00:00:00:01','pe':'192.0.2.2','port':'h1','customer':42,
                'addresses':['10.0.0.1','2001:db8::1'],'since':'2026-01-02T03:04:05Z','moves':[
                {'time':'2026-01-02T03:04:05Z','fromPe':'192.0.2.1','fromPort':null,'toPe':'192.0.2.2','toPort':'h1'}]}]}""");
        assertThat(daemon.run("locate 10.0.0.1").out()).isEqualTo("""
                VPN        blue
                MAC        02:00:00:00:00:01
                PE         192.0.2.2
                PORT       h1
                CUSTOMER   42
                ADDRESSES  10.0.0.1,2001:db8::1
                SINCE      2026-01-02T03:04:05Z
                MOVED      2026-01-02T03:04:05Z from 192.0.2.1 to 192.0.2.2 port h1
                """);
    }

    @ParameterizedTest
    @CsvSource({
        "02:00:00:00:00:01, mac",
        "02-00-00-00-00-AB, mac",
        "0200.0000.0001, mac",
        "10.0.0.1, ip",
        "20:0:0:0::1, ip"
    })
    void locateTellsMacsFromIpsAndFailsForAnUnknownHost(String address, String kind) {
        daemon.answer(200, "{'items':[]}");
        assertThat(daemon.run("locate --json --vpn blue " + address))
                .isEqualTo(new MockDaemon.Result(1, "[]\n", "leanleaf: " + address + " is not known in VPN blue\n"));
        assertThat(daemon.requestLines().getFirst())
                .startsWith("GET /api/v1/locate?" + kind + "=")
                .endsWith("&vpn=blue");
    }

    @Test
    void watchPrintsAnEventWhileTheStreamIsOpen() {
        CountDownLatch printed = new CountDownLatch(1);
        daemon.answer(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            OutputStream stream = exchange.getResponseBody();
            stream.write("\n{\"kind\":\"new-source\",\"vpn\":\"blue\",\"ip\":null,\"detail\":\"on h1\"}\n"
                    .getBytes(StandardCharsets.UTF_8));
            stream.flush();
            if (printed.await(20, TimeUnit.SECONDS)) {
                stream.write("\n{\"kind\":\"peer-up\",\"detail\":\"\"}\n".getBytes(StandardCharsets.UTF_8));
            }
        });
        StringWriter out = new StringWriter() {
            @Override
            public void flush() {
                printed.countDown();
            }
        };
        int exit =
                Main.run(List.of("watch", "--vpn", "blue", "--url", daemon.url()), Map.of(), out, Writer.nullWriter());
        assertThat(out.toString()).matches("[\\d:.]{12} new-source +vpn=blue  on h1\n[\\d:.]{12} peer-up\n");
        assertThat(exit).isEqualTo(3);
        assertThat(daemon.requestLines()).containsExactly("GET /api/v1/events?vpn=blue");
    }

    @Test
    void watchPrintsTheDaemonsTime() {
        daemon.answer(200, "{'time':'2026-01-02T03:04:05.678901Z','kind':'move'}");
        assertThat(daemon.run("watch").out()).endsWith(":05.678 move\n");
    }

    @Test
    void watchPrintsOneObjectALine() {
        daemon.answer(200, "{'kind':'move'}\n\n{'kind':'limit'}\n");
        assertThat(daemon.run("watch --json").out()).isEqualTo("{\"kind\":\"move\"}\n{\"kind\":\"limit\"}\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "show",
                "locate",
                "watch",
                "withdraw",
                "restore",
                "unfreeze",
                "reload",
                "completion",
                "reflector",
                "pe",
                "check",
                "cleanup",
                "doctor"
            })
    void everyCommandHasHelpAndCompletion(String command) {
        assertThat(daemon.runExactly("--help").out()).contains("\n  " + command + " ", "Exit codes");
        assertThat(daemon.runExactly(command, "--help").out()).startsWith("Usage: leanleaf " + command);
        assertThat(daemon.runExactly("completion").out())
                .contains("_picocli_leanleaf_" + command + "()", "\"neighbors\"");
    }
}
