package io.leanleaf.codec.community;

/** A route target, as the eight octets of its extended community. */
public record RouteTarget(long bits) {}
