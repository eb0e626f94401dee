package io.leanleaf.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "unfreeze", description = "Thaw MACs and IPs that were frozen for moving too often.")
final class Unfreeze extends ApiCommand {
    @Option(names = "--vpn", paramLabel = "VPN", description = "Only in this VPN, by name or VNI.")
    @Nullable
    String vpn;

    @Option(names = "--mac", paramLabel = "MAC", description = "Only this MAC.")
    @Nullable
    String mac;

    @Option(names = "--ip", paramLabel = "IP", description = "Only this IP address.")
    @Nullable
    String ip;

    @Override
    void run(Api api, Output output) {
        change(
                api,
                output,
                "unfreeze",
                new Fields().with("vpn", vpn).with("mac", mac).with("ip", ip));
    }
}
