package io.leanleaf.dataplane;

/** Figures of the data plane. All but {@link #BACKLOG} only rise. */
public enum KernelCounter {
    /** ARP requests and neighbour solicitations that this node answered. */
    REQUESTS_ANSWERED,
    /** Those that it had no answer for and passed on. */
    REQUESTS_FLOODED,
    /** ARP and ND frames that were not looked at, because their port was over its rate. */
    NEIGHBOR_FRAMES_LIMITED,
    RELAYED_PACKETS,
    RELAYED_BYTES,
    /** Frames that a relay dropped for their VTEP or their source. */
    RELAY_REFUSED,
    NETLINK_ERRORS,
    NETLINK_OVERRUNS,
    /** Things of ours that were put back after someone else changed them. */
    REPAIRS,
    /** Changes that are not yet written. */
    BACKLOG
}
