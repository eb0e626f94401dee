package io.leanleaf.dataplane.nft;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A chain and its rules. One without a hook is reached from another. */
public record Chain(String name, @Nullable Hook hook, List<Rule> rules) {
    /** Where packets enter a chain; {@code device} is empty outside the netdev family. */
    public record Hook(int number, int priority, String device) {
        // Ahead of connection tracking, bridge netfilter and the usual firewalls.
        private static final int EARLY = -310;

        public static final Hook PREROUTING = new Hook(0, EARLY, "");
        public static final Hook INPUT = new Hook(1, EARLY, "");
        public static final Hook FORWARD = new Hook(2, EARLY, "");
        public static final Hook OUTPUT = new Hook(3, EARLY, "");

        public static Hook ingress(String device) {
            return new Hook(0, EARLY, device);
        }

        public static Hook egress(String device) {
            return new Hook(1, EARLY, device);
        }
    }

    public static Chain of(String name, Rule... rules) {
        return new Chain(name, null, List.of(rules));
    }

    public static Chain on(Hook hook, String name, Rule... rules) {
        return new Chain(name, hook, List.of(rules));
    }
}
