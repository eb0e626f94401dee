package io.leanleaf.dataplane.rules;

import static io.leanleaf.dataplane.nft.Family.BRIDGE;
import static io.leanleaf.dataplane.nft.Field.DESTINATION;
import static io.leanleaf.dataplane.nft.Field.IN;
import static io.leanleaf.dataplane.nft.Field.OUT;
import static io.leanleaf.dataplane.nft.Field.SOURCE;
import static io.leanleaf.dataplane.nft.Rule.rule;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.nft.Chain;
import io.leanleaf.dataplane.nft.Chain.Hook;
import io.leanleaf.dataplane.nft.Family;
import io.leanleaf.dataplane.nft.Field;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Rule;
import io.leanleaf.dataplane.nft.Table;
import io.leanleaf.dataplane.nft.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A PE's bridge table. It sees each copy that the bridge makes of a frame, drops the needless ones and notices misses. */
public final class BridgeRules {
    /** How long after a frame left we expect a relay to send it back. */
    static final Duration ECHO_TIME = Duration.ofMillis(500);

    public static final NftSet TUNNELS = RelayRules.TUNNELS;

    /** Access ports whose gate is in place. */
    public static final NftSet PORTS = names("ports");

    public static final NftSet BLOCKED = names("blocked");

    /** The tunnels and ports of VPNs that are not open. */
    public static final NftSet GUARDED = names("guarded");

    /** The tunnels and ports of VPNs whose unknown unicast is kept from local ports. */
    public static final NftSet CONTAINED = names("contained");

    /** The tunnels and ports of VPNs whose uplink is a relay. */
    public static final NftSet RELAYED = names("relayed");

    /** The tunnels and ports of VPNs whose misses are reported. */
    public static final NftSet WATCHED = names("watched");

    public static final NftSet HOSTS = pairs("hosts");

    /** Sources that the bridge has learnt and the agent has not yet made hosts. */
    public static final NftSet FRESH = pairs("fresh").filledByPackets(Duration.ofMinutes(5));

    /** Tunnel and MAC of each remote entry. */
    public static final NftSet CACHED = pairs("cached");

    private static final NftSet SENT = pairs("sent").filledByPackets(ECHO_TIME);
    private static final NftSet MISSED = pairs("missed").filledByPackets(Duration.ofSeconds(1));

    public static final NftSet MISS_RATES = meters(BRIDGE, "miss_rates");

    private static final int ECHOES_PER_SECOND = 10_000;

    private BridgeRules() {}

    /** Tunnel and VTEP of each destination that we gave an all-zero entry. No rule reads it: it is for the next process. */
    public static NftSet floods(IpAddress vtep) {
        return NftSet.of(BRIDGE, vtep.v6() ? "floods6" : "floods", Type.NAME, Type.of(vtep));
    }

    public static Table table(KernelOptions options) {
        List<Chain> chains = List.of(
                Chain.on(
                        Hook.PREROUTING,
                        "prerouting",
                        rule().is(Field.ETHER_TYPE, RelayProbe.ETHER_TYPE)
                                .is(Field.network(0, 4), RelayProbe.MAGIC)
                                .in(TUNNELS, IN)
                                .go("echo"),
                        rule().in(PORTS, IN).notIn(HOSTS, IN, SOURCE).remember(FRESH, IN, SOURCE)),
                Chain.of(
                        "echo",
                        rule().withinRate(ECHOES_PER_SECOND).log(options.logGroup(), Report.ECHO.prefix()),
                        rule().drop()),
                Chain.on(Hook.OUTPUT, "output", rule().in(BLOCKED, OUT).drop()),
                Chain.on(
                        Hook.FORWARD,
                        "forward",
                        rule().is(DESTINATION, EdgePlane.PROBE_MAC.bits()).drop(),
                        rule().in(BLOCKED, OUT).drop(),
                        rule().in(TUNNELS, IN).go("from_tunnel"),
                        rule().notIn(PORTS, IN).in(GUARDED, OUT).drop(),
                        rule().in(TUNNELS, OUT).go("to_tunnel"),
                        rule().in(CONTAINED, OUT).in(PORTS, IN).go("between_ports")),
                Chain.of(
                        "to_tunnel",
                        Frames.groupAddressed().in(RELAYED, IN).go("note_request"),
                        Frames.groupAddressed().accept(),
                        rule().in(CACHED, OUT, DESTINATION).accept(),
                        noteSent(rule().in(RELAYED, IN)),
                        miss(rule(), OUT, DESTINATION, IN, Report.MISS, options)),
                Chain.of(
                        "from_tunnel",
                        Frames.groupAddressed().in(SENT, OUT, SOURCE).go("drop_request"),
                        Frames.groupAddressed().accept(),
                        rule().in(SENT, OUT, SOURCE).drop(),
                        Frames.arp(2).go("reply"),
                        Frames.neighborDiscovery(Frames.ADVERTISEMENT)
                                .masked(Frames.ND_FLAGS, Frames.SOLICITED, Frames.SOLICITED)
                                .go("reply")),
                Chain.of("reply", miss(rule().notIn(CACHED, IN, SOURCE), IN, SOURCE, OUT, Report.REPLY, options)),
                Chain.of(
                        "between_ports",
                        Frames.groupAddressed().in(RELAYED, IN).go("drop_request"),
                        Frames.groupAddressed().accept(),
                        rule().notIn(HOSTS, OUT, DESTINATION)
                                .notIn(FRESH, OUT, DESTINATION)
                                .drop()),
                AddressRequests.recognise(BRIDGE, "note_request", BridgeRules::noteSent, BridgeRules::noteSent),
                AddressRequests.recognise(BRIDGE, "drop_request", Rule::drop, Rule::drop));
        List<NftSet> sets = new ArrayList<>(List.of(TUNNELS, PORTS, BLOCKED, GUARDED, CONTAINED, RELAYED, WATCHED));
        sets.addAll(List.of(HOSTS, FRESH, CACHED, SENT, MISSED, MISS_RATES));
        sets.addAll(List.of(floods(options.vtep()), AddressRequests.equalOctets(BRIDGE)));
        return new Table(BRIDGE, List.of(), sets, chains);
    }

    /** A set that holds one rate limiter for each port. */
    static NftSet meters(Family family, String name) {
        return NftSet.of(family, name, Type.NAME).filledByPackets(Duration.ofMinutes(1));
    }

    public static boolean isMeters(NftSet set) {
        return set.equals(meters(set.family(), set.name()));
    }

    private static Rule miss(Rule rule, Field tunnel, Field mac, Field port, Report report, KernelOptions options) {
        return rule.in(WATCHED, tunnel)
                .notIn(MISSED, tunnel, mac)
                .withinRate(MISS_RATES, port, options.missRate(), options.missRate())
                .remember(MISSED, tunnel, mac)
                .log(options.logGroup(), report.prefix());
    }

    private static Rule noteSent(Rule rule) {
        return rule.remember(SENT, IN, SOURCE);
    }

    private static NftSet names(String name) {
        return NftSet.of(BRIDGE, name, Type.NAME);
    }

    private static NftSet pairs(String name) {
        return NftSet.of(BRIDGE, name, Type.NAME, Type.MAC);
    }
}
