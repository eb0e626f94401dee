package io.leanleaf.codec.evpn;

import io.leanleaf.codec.address.MacAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** An Ethernet segment identifier (RFC 7432 §5): the first two octets in {@code high}, the other eight in {@code low}. */
public record Esi(int high, long low) {
    /** A single-homed site. */
    public static final Esi ZERO = new Esi(0, 0);

    public static final int TYPE_MAC = 3;
    public static final int TYPE_AS = 5;

    public Esi {
        if (high >>> 16 != 0) {
            throw new IllegalArgumentException("an ESI has 80 bits");
        }
    }

    /** {@code 03 | MAC(6) | discriminator(3)}. */
    public static Esi ofMac(MacAddress mac, int discriminator) {
        return new Esi(TYPE_MAC << 8 | (int) (mac.bits() >>> 40), mac.bits() << 24 | (discriminator & 0xff_ffff));
    }

    /** {@code 05 | AS(4) | discriminator(4) | 00}. */
    public static Esi ofAs(long asn, long discriminator) {
        return new Esi(TYPE_AS << 8 | (int) (asn >>> 24), asn << 40 | (discriminator & 0xffff_ffffL) << 8);
    }

    public int type() {
        return high >>> 8;
    }

    /** Of types 3, 4 and 5. */
    public long discriminator() {
        return type() == TYPE_MAC ? low & 0xff_ffff : low >>> 8 & 0xffff_ffffL;
    }

    /** All zeros or all ones: neither names a segment. */
    public boolean isReserved() {
        return (high == 0 && low == 0) || (high == 0xffff && low == -1);
    }

    @Override
    public String toString() {
        return HexFormat.ofDelimiter(":")
                .formatHex(ByteBuffer.allocate(10)
                        .putShort((short) high)
                        .putLong(low)
                        .array());
    }
}
