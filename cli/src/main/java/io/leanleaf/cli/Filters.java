package io.leanleaf.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code show} and {@code watch} select by. The daemon checks the values. */
final class Filters {
    @Option(names = "--vpn", paramLabel = "VPN", description = "Only this VPN, by name or VNI.")
    @Nullable
    String vpn;

    @Option(names = "--peer", paramLabel = "ADDRESS", description = "Only this BGP peer or VTEP.")
    @Nullable
    String peer;

    @Option(names = "--mac", paramLabel = "MAC", description = "Only this MAC.")
    @Nullable
    String mac;

    @Option(names = "--ip", paramLabel = "IP", description = "Only this IP address.")
    @Nullable
    String ip;

    Fields query() {
        return new Fields().with("vpn", vpn).with("peer", peer).with("mac", mac).with("ip", ip);
    }
}
