package io.leanleaf.dataplane;

import io.leanleaf.codec.address.IpAddress;

/**
 * The settings of a data plane that hold for its whole life.
 *
 * @param mtu the MTU of the VXLAN devices, or 0 for that of the underlay less the encapsulation
 * @param logGroup the NFLOG group that carries a PE's reports
 * @param missRate reports of misses, and of unknown sources, a second and port
 * @param neighborRate ARP and ND frames looked at, a second and port
 */
public record KernelOptions(IpAddress vtep, int vxlanPort, int mtu, int logGroup, int missRate, int neighborRate) {}
