package io.leanleaf.codec.evpn;

/** An EVPN NLRI. */
public sealed interface EvpnRoute
        permits AutoDiscoveryRoute, MacIpRoute, MulticastRoute, SegmentRoute, PrefixRoute, UnknownRoute {
    int type();

    RouteDistinguisher rd();

    /** The route with zeros in the fields that are not part of its identity. Routes with equal keys replace each other. */
    EvpnRoute key();
}
