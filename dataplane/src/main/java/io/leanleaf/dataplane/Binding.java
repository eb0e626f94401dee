package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;

/** An IP address and the MAC that has it. {@code router} is the R flag of a neighbour advertisement. */
public record Binding(IpAddress ip, MacAddress mac, boolean router) {}
