package io.leanleaf.codec.message;

/** An address family and its subsequent address family (RFC 4760). */
public record Family(int afi, int safi) {
    public static final Family IPV4_UNICAST = new Family(1, 1);
    public static final Family RT_CONSTRAIN = new Family(1, 132);
    public static final Family EVPN = new Family(25, 70);
}
