package io.leanleaf.codec.evpn;

import io.leanleaf.codec.address.Octets;

/** A route of another type, or a type 2 route whose MAC is not 48 bits long. */
public record UnknownRoute(int type, Octets body) implements EvpnRoute {
    public UnknownRoute {
        if ((type | body.length()) >>> Byte.SIZE != 0) {
            throw new IllegalArgumentException(
                    "the type and the length of an EVPN route are 0 to 255, not " + type + " and " + body.length());
        }
    }

    /** Zero, because the layout of the body is not known. */
    @Override
    public RouteDistinguisher rd() {
        return new RouteDistinguisher(0);
    }

    @Override
    public UnknownRoute key() {
        return this;
    }
}
