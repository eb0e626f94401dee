package io.leanleaf.codec.evpn;

import io.leanleaf.codec.address.Administered;
import io.leanleaf.codec.address.IpAddress;

/** RFC 4364 §4.2, as its eight octets. */
public record RouteDistinguisher(long bits) {
    public static RouteDistinguisher of(IpAddress address, int number) {
        return of(Administered.of(address, number));
    }

    public static RouteDistinguisher parse(String text) {
        return of(Administered.parse(text));
    }

    private static RouteDistinguisher of(Administered value) {
        return new RouteDistinguisher((long) value.layout() << 48 | value.bits());
    }

    @Override
    public String toString() {
        return new Administered((int) (bits >>> 48), bits & 0xffff_ffff_ffffL).toString();
    }
}
