package io.leanleaf.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What selects hosts. The daemon checks the values. */
class HostFilters {
    @Option(names = "--vpn", paramLabel = "VPN", description = "Only this VPN, by name or VNI.")
    @Nullable
    String vpn;

    @Option(names = "--mac", paramLabel = "MAC", description = "Only this MAC.")
    @Nullable
    String mac;

    @Option(names = "--ip", paramLabel = "IP", description = "Only this IP address.")
    @Nullable
    String ip;

    Fields query() {
        return new Fields().with("vpn", vpn).with("mac", mac).with("ip", ip);
    }
}
