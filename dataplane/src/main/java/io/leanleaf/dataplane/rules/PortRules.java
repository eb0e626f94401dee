package io.leanleaf.dataplane.rules;

import static io.leanleaf.dataplane.nft.Family.NETDEV;
import static io.leanleaf.dataplane.nft.Field.DESTINATION;
import static io.leanleaf.dataplane.nft.Field.IN;
import static io.leanleaf.dataplane.nft.Field.MARK;
import static io.leanleaf.dataplane.nft.Field.OUT;
import static io.leanleaf.dataplane.nft.Field.SOURCE;
import static io.leanleaf.dataplane.nft.Rule.rule;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Gate;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.nft.Chain;
import io.leanleaf.dataplane.nft.Chain.Hook;
import io.leanleaf.dataplane.nft.Field;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Rule;
import io.leanleaf.dataplane.nft.Table;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.nft.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A PE's netdev table: what happens to a frame on its access port, before the bridge can learn from it. */
public final class PortRules {
    public static final NftSet HOSTS = NftSet.of(NETDEV, "hosts", Type.NAME, Type.MAC);
    public static final NftSet DENIED = NftSet.of(NETDEV, "denied", Type.NAME, Type.MAC);

    /** While an ARP or ND frame is in this table, its mark is its VNI. */
    public static final AddressRequests REQUESTS = AddressRequests.in(NETDEV, MARK, Type.MARK);

    /** No rule reads this map or the next set: they are for the next process. */
    public static final NftSet GATES = NftSet.of(NETDEV, "gates", Type.NAME).mappedTo(Type.MARK);

    public static final NftSet NOTES = NftSet.of(NETDEV, "notes", Type.NAME, Type.NAME, Type.NAME, Type.NAME);

    private static final NftSet REPORTED =
            NftSet.of(NETDEV, "reported", Type.NAME, Type.MAC).filledByPackets(Duration.ofSeconds(1));
    private static final NftSet UNCONFIRMED =
            NftSet.of(NETDEV, "unconfirmed", Type.NAME, Type.MAC).filledByPackets(BridgeRules.ECHO_TIME);
    private static final NftSet SOURCE_RATES = BridgeRules.meters(NETDEV, "source_rates");
    private static final NftSet NEIGHBOR_RATES = BridgeRules.meters(NETDEV, "neighbor_rates");

    public static final int NOTE_LENGTH = 4 * Key.NAME_LENGTH;

    /** A gate is kept as its place in this list, which a later version must not reorder. */
    private static final List<Gate> GATE_CODES = List.of(Gate.OPEN, Gate.RELAY_FIRST, Gate.HOLD, Gate.BLOCKED);

    private static final String INGRESS = "in_";
    private static final String EGRESS = "out_";
    private static final int BURST_SECONDS = 5;

    private PortRules() {}

    public static Table table(KernelOptions options) {
        int burst = Math.clamp((long) BURST_SECONDS * options.neighborRate(), 1, Integer.MAX_VALUE);
        // An owner on the requester's own port has heard the request itself.
        List<Chain> chains = new ArrayList<>(
                REQUESTS.chains(rule().in(HOSTS, IN, DESTINATION).drop()));
        chains.addAll(List.of(
                Chain.of(
                        "report",
                        rule().notIn(REPORTED, IN, SOURCE)
                                .withinRate(SOURCE_RATES, IN, options.missRate(), options.missRate())
                                .remember(REPORTED, IN, SOURCE)
                                .log(options.logGroup(), Report.SOURCE.prefix())),
                Chain.of("refuse", rule().jump("report"), rule().drop()),
                Chain.of(
                        "probation",
                        rule().jump("report"),
                        rule().is(DESTINATION, EdgePlane.PROBE_MAC.bits()).drop(),
                        rule().remember(UNCONFIRMED, IN, SOURCE)),
                Chain.of(
                        "snoop",
                        rule().withinRate(NEIGHBOR_RATES, IN, options.neighborRate(), burst)
                                .log(options.logGroup(), Report.NEIGHBOR.prefix())
                                .back(),
                        rule().count(Counters.LIMITED)),
                Chain.of(
                        "neighbor",
                        rule().jump("snoop"),
                        Frames.groupAddressed().jump(AddressRequests.ENTRY),
                        rule().set(MARK, 0)),
                Chain.of(
                        AddressRequests.ANSWERED,
                        rule().count(Counters.ANSWERED).set(MARK, 0).reflect()),
                Chain.of(AddressRequests.DIRECTED),
                Chain.of(AddressRequests.UNKNOWN, rule().count(Counters.FLOODED))));
        List<NftSet> sets = new ArrayList<>(REQUESTS.sets());
        sets.addAll(List.of(HOSTS, DENIED, GATES, NOTES, REPORTED, UNCONFIRMED, SOURCE_RATES, NEIGHBOR_RATES));
        return new Table(NETDEV, List.of(Counters.ANSWERED, Counters.FLOODED, Counters.LIMITED), sets, chains);
    }

    /** Writes a port's chains. {@code probation} is the index of the device that takes unconfirmed frames, or 0. */
    public static void put(Transaction transaction, String port, Vni vni, Gate gate, int probation) {
        List<Rule> rules = new ArrayList<>();
        if (gate == Gate.BLOCKED) {
            rules.add(rule().drop());
        } else {
            rules.add(rule().in(DENIED, IN, SOURCE).go("refuse"));
            if (gate == Gate.RELAY_FIRST && probation != 0) {
                rules.add(stranger().jump("probation"));
                rules.add(stranger().forwardTo(probation));
            } else if (gate != Gate.OPEN) {
                rules.add(stranger().go("refuse"));
            }
            Stream.of(
                            rule().is(Field.ETHER_TYPE, Frames.ARP),
                            Frames.neighborDiscovery(Frames.SOLICITATION),
                            Frames.neighborDiscovery(Frames.ADVERTISEMENT))
                    .forEach(rule -> rules.add(rule.set(MARK, vni.value()).go("neighbor")));
        }
        transaction.putChain(NETDEV, new Chain(INGRESS + port, Hook.ingress(port), rules));
        if (gate == Gate.RELAY_FIRST) {
            // Unconfirmed frames never enter the bridge, so its table cannot know their echoes.
            transaction.putChain(
                    NETDEV,
                    Chain.on(
                            Hook.egress(port),
                            EGRESS + port,
                            rule().in(UNCONFIRMED, OUT, SOURCE).drop()));
        } else {
            transaction.deleteChain(NETDEV, EGRESS + port);
        }
    }

    public static Key encode(Gate gate) {
        return Key.mark(GATE_CODES.indexOf(gate));
    }

    public static Gate decode(Key value) {
        return GATE_CODES.get(Math.clamp(value.markAt(0), 0, GATE_CODES.size() - 1));
    }

    /** Drops all that arrives on a device. */
    public static void seal(Transaction transaction, String device) {
        transaction.putChain(NETDEV, Chain.on(Hook.ingress(device), INGRESS + device, rule().drop()));
    }

    public static void remove(Transaction transaction, String device) {
        transaction.deleteChain(NETDEV, INGRESS + device);
        transaction.deleteChain(NETDEV, EGRESS + device);
    }

    /** The device that a chain belongs to, or null if it is not such a chain. */
    public static @Nullable String deviceOf(String chain) {
        return chain.startsWith(INGRESS) || chain.startsWith(EGRESS) ? chain.substring(chain.indexOf('_') + 1) : null;
    }

    private static Rule stranger() {
        return rule().notIn(HOSTS, IN, SOURCE);
    }
}
