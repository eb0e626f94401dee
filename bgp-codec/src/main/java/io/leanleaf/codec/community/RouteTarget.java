package io.leanleaf.codec.community;

import io.leanleaf.codec.address.Administered;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.Esi;

/** A route target (RFC 4360, 5668) or an ES-Import route target (RFC 7432 §7.6), as its eight octets. */
public record RouteTarget(long bits) {
    private static final int SUBTYPE = 0x02;
    static final int ES_IMPORT = 0x0602;
    private static final long VALUE = 0xffff_ffff_ffffL;

    public static RouteTarget of(long asn, long number) {
        return of(Administered.of(asn, number));
    }

    /** Reads {@code 65000:100}, {@code 1.10:100} or {@code 192.0.2.1:100}. */
    public static RouteTarget parse(String text) {
        return of(Administered.parse(text));
    }

    private static RouteTarget of(Administered value) {
        return new RouteTarget((long) value.layout() << 56 | (long) SUBTYPE << 48 | value.bits());
    }

    /** The first six octets of the ESI's value. */
    public static RouteTarget esImport(Esi esi) {
        return new RouteTarget((long) ES_IMPORT << 48 | ((esi.high() & 0xffL) << 40) | esi.low() >>> 24);
    }

    /** False for an ES-Import route target. */
    public static boolean isRouteTarget(long community) {
        return community >>> 56 <= Administered.FOUR_OCTET_AS && (community >>> 48 & 0xff) == SUBTYPE;
    }

    @Override
    public String toString() {
        return bits >>> 48 == ES_IMPORT
                ? "es-import:" + new MacAddress(bits & VALUE)
                : new Administered((int) (bits >>> 56), bits & VALUE).toString();
    }
}
