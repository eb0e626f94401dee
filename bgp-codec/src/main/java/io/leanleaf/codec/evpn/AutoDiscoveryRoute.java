package io.leanleaf.codec.evpn;

/** Type 1: {@code RD(8) | ESI(10) | tag(4) | label(3)}. */
public record AutoDiscoveryRoute(RouteDistinguisher rd, Esi esi, int ethernetTag, int label) implements EvpnRoute {
    public static final int TYPE = 1;
    /** The tag of an A-D per ES route. */
    public static final int PER_SEGMENT_TAG = 0xffff_ffff;

    @Override
    public int type() {
        return TYPE;
    }

    @Override
    public AutoDiscoveryRoute key() {
        return new AutoDiscoveryRoute(rd, esi, ethernetTag, 0);
    }
}
