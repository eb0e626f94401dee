package io.leanleaf.lab.traffic;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import java.util.List;
import java.util.stream.IntStream;

/** The addresses of one end system. */
public record Station(MacAddress mac, IpAddress ipv4, IpAddress ipv6) {
    /** Station 258 is 02:00:00:00:01:02, 10.0.1.2 and fd00::102. */
    public static Station number(int n) {
        if (n < 1 || n >= 0xff_ffff) {
            throw new IllegalArgumentException("a station's number has 24 bits, not " + n);
        }
        return new Station(new MacAddress(2L << 40 | n), IpAddress.v4(10 << 24 | n), IpAddress.v6(0xfd00L << 48, n));
    }

    public static List<Station> range(int first, int count) {
        return IntStream.range(first, first + count).mapToObj(Station::number).toList();
    }

    public static List<MacAddress> macs(List<Station> stations) {
        return stations.stream().map(Station::mac).toList();
    }

    /** The same IP addresses on another NIC. */
    public Station withMac(MacAddress other) {
        return new Station(other, ipv4, ipv6);
    }

    public IpAddress ip(boolean v6) {
        return v6 ? ipv6 : ipv4;
    }
}
