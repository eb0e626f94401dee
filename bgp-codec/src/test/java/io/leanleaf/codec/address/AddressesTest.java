package io.leanleaf.codec.address;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
    @ParameterizedTest
    @ValueSource(strings = {"aa:bb:cc:00:00:01", "AA-BB-CC-00-00-01", "aabb.cc00.0001", "aabbcc000001"})
    void readsEveryNotationOfAMac(String text) {
        assertThat(MacAddress.parse(text))
                .isEqualTo(new MacAddress(0xaabb_cc00_0001L))
                .hasToString("aa:bb:cc:00:00:01");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "aa:bb:cc:00:00", "aa:bb-cc:00:00:01", "gg:bb:cc:00:00:01"})
    void refusesOtherMacs(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MacAddress.parse(text))
                .withMessageContaining("'" + text + "'");
    }

    @ParameterizedTest
    @CsvSource({"255.0.2.1, 255.0.2.1", "2001:DB8:0:0:0:0:0:1, 2001:db8::1", "::, ::"})
    void readsAndWritesIpAddresses(String text, String shown) {
        IpAddress address = IpAddress.parse(text);
        assertThat(address).hasToString(shown).isEqualTo(IpAddress.of(address.toBytes()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10.1", "010.0.0.1", "256.0.0.1", "localhost", "fe80::1%1", "1::2::3"})
    void refusesOtherIpAddresses(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IpAddress.parse(text))
                .withMessageContaining("'" + text + "'");
    }

    @Test
    void ordersIpAddressesWithoutASign() {
        assertThat(Stream.of("1.0.0.0", "255.0.0.0", "::1", "::8000:0:0:0", "2001::", "fe80::")
                        .map(IpAddress::parse)
                        .toList())
                .isSorted();
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.7/24, 192.0.2.255, true", "192.0.2.0/24, 192.0.3.0, false", "0.0.0.0/0, 255.0.0.1, true",
                "0.0.0.0/0, ::1, false",
        "192.0.2.1, 192.0.2.1, true", "192.0.2.1, 192.0.2.0, false", "2001:db8::/65, 2001:db8::7fff:0:0:0, true",
                "2001:db8::/65, 2001:db8::8000:0:0:0, false"
    })
    void matchesPrefixes(String prefix, String address, boolean inside) {
        assertThat(IpPrefix.parse(prefix).contains(IpAddress.parse(address))).isEqualTo(inside);
    }
}
