package io.leanleaf.codec.attribute;

import io.leanleaf.codec.address.IpAddress;

/** RFC 4271 §5.1.7. */
public record Aggregator(long asn, IpAddress address) {}
