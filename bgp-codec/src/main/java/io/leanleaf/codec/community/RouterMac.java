package io.leanleaf.codec.community;

import io.leanleaf.codec.address.MacAddress;

/** RFC 9135 §8.1: {@code 06 03 | MAC(6)}. RFC 9784 uses it to colour a segment with its port. */
public record RouterMac(MacAddress mac) {
    static final int TYPE = 0x0603;

    static RouterMac decode(long bits) {
        return new RouterMac(new MacAddress(bits & MacAddress.BROADCAST.bits()));
    }

    public long encode() {
        return (long) TYPE << 48 | mac.bits();
    }
}
