package io.leanleaf.dataplane.nft;

import io.leanleaf.codec.address.IpAddress;

/** The type of one part of a set's key, or of a map's value. */
public enum Type {
    IPV4(7, 4),
    IPV6(8, 16),
    MAC(9, 6),
    OCTET(12, 1),
    MARK(19, 4),
    NAME(41, 16);

    final int number;
    final int length;

    Type(int number, int length) {
        this.number = number;
        this.length = length;
    }

    public static Type of(IpAddress address) {
        return address.v6() ? IPV6 : IPV4;
    }
}
