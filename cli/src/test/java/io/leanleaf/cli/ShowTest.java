package io.leanleaf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShowTest {
    @AutoClose
    private final MockDaemon daemon = new MockDaemon();

    @Test
    void printsAnAlignedTable() {
        daemon.answer(200, """
                {'items':[{'address':'192.0.2.1','asn':4200000000,'routerId':null,'kind':'client','state':'established',
                'uptimeSeconds':3725,'onDemand':true,'bfd':'up','routes':3,'pulls':0,'bytesSent':12,'lastError':null}],'next':null}""");
        assertThat(daemon.run("show peers")).isEqualTo(new MockDaemon.Result(0, """
                ADDRESS    ASN         ROUTER-ID  KIND    STATE        UPTIME  ON-DEMAND  BFD  ROUTES  PULLS  BYTES-SENT  LAST-ERROR
                192.0.2.1  4200000000  -          client  established  1h02m   yes        up   3       0      12          -
                """, ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"peers", "vpns", "macs", "neighbors", "routes", "customers"})
    void anEmptyListingIsAHeadingOrAnEmptyArray(String table) {
        daemon.answer(200, "{'items':[]}");
        daemon.answer(200, "{'items':[]}");
        assertThat(daemon.run("show " + table).out()).matches("[A-Z -]+\n");
        assertThat(daemon.run("show " + table + " --json").out()).isEqualTo("[]\n");
        assertThat(daemon.requestLines()).containsOnly("GET /api/v1/" + table + "?offset=0&limit=10000");
    }

    @Test
    void followsThePagesUpToTheLimitIntoOneArray() {
        daemon.answer(200, "{'items':[{'mac':'a','vni':null},{'routeTargets':['1:1','1:2']}],'next':2}");
        daemon.answer(200, "{'items':[],'next':7}");
        daemon.answer(200, "{'items':[{'new':{'x':1.50}}],'next':8}");
        assertThat(daemon.run("--json show routes --limit 3 --vpn a&b").out()).isEqualTo("""
                [
                {"mac":"a","vni":null},
                {"routeTargets":["1:1","1:2"]},
                {"new":{"x":1.50}}
                ]
                """);
        assertThat(daemon.requestLines())
                .containsExactly(
                        "GET /api/v1/routes?vpn=a%26b&offset=0&limit=3",
                        "GET /api/v1/routes?vpn=a%26b&offset=2&limit=1",
                        "GET /api/v1/routes?vpn=a%26b&offset=7&limit=1");
    }

    @Test
    void sendsEveryFilter() {
        daemon.answer(200, "{'items':[]}");
        daemon.run("show macs --vpn 100 --peer 192.0.2.1 --mac aabb.ccdd.eeff --ip 2001:db8::1");
        assertThat(daemon.requestLines())
                .containsExactly(
                        "GET /api/v1/macs?vpn=100&mac=aabb.ccdd.eeff&ip=2001%3Adb8%3A%3A1&peer=192.0.2.1&offset=0&limit=10000");
    }

    @Test
    void aListingThatFailsHalfWayKeepsItsRowsAndIsNoWholeArray() {
        daemon.answer(200, "{'items':[{'mac':'a'}],'next':1}");
        daemon.answer(503, "{'detail':'stopping'}");
        assertThat(daemon.run("show macs --json"))
                .isEqualTo(new MockDaemon.Result(5, "[\n{\"mac\":\"a\"}", "leanleaf: stopping\n"));
    }

    @Test
    void pagesThatDoNotAdvanceEndTheListing() {
        daemon.answer(200, "{'items':[],'next':0}");
        assertThat(daemon.run("show macs").err()).contains("do not advance");
    }

    @Test
    void aPeersTextCannotSteerTheTerminal() {
        String page = "{'items':[{'lastError':'gr\\u00fcn\\u001b[2J\\nforged\\u009b\\u202e'}]}";
        daemon.answer(200, page);
        daemon.answer(200, page);
        assertThat(daemon.run("show peers").out()).hasLineCount(2).endsWith("grün\\x1b[2J\\x0aforged\\x9b\\u{202e}\n");
        assertThat(daemon.run("show peers --json").out()).matches("[ -~\n]+").hasLineCount(3);
    }

    @ParameterizedTest
    @CsvSource({"Broken pipe, 0", "No space left on device, 5"})
    void stopsAskingWhenTheOutputIsGone(String reason, int exit) {
        daemon.answer(200, "{'items':[{}],'next':1}");
        Writer gone = new FilterWriter(Writer.nullWriter()) {
            @Override
            public void flush() throws IOException {
                throw new IOException(reason);
            }
        };
        assertThat(Main.run(List.of("show", "macs", "--url", daemon.url()), Map.of(), gone, Writer.nullWriter()))
                .isEqualTo(exit);
        assertThat(daemon.requests).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"0, 0s", "59, 59s", "307, 5m07s", "3600, 1h00m", "273600, 3d04h"})
    void writesDurationsInTwoUnits(long seconds, String text) {
        assertThat(Text.duration(seconds)).isEqualTo(text);
    }
}
