package io.leanleaf.dataplane.rules;

import static io.leanleaf.dataplane.nft.Field.IN;
import static io.leanleaf.dataplane.nft.Field.MARK;
import static io.leanleaf.dataplane.nft.Rule.rule;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.nft.Chain;
import io.leanleaf.dataplane.nft.Chain.Hook;
import io.leanleaf.dataplane.nft.Family;
import io.leanleaf.dataplane.nft.Field;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Rule;
import io.leanleaf.dataplane.nft.Table;
import io.leanleaf.dataplane.nft.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * A relay's two tables. The one in the underlay's family admits VXLAN and marks each packet with the id of its VTEP.
 * The mark survives the way through the bridge, and decides for each copy that leaves whether it may go to that VTEP.
 */
public final class RelayRules {
    /** The UDP source port of unconfirmed frames. It is below every range of ephemeral ports. */
    public static final int UNCONFIRMED_PORT = 789;

    public static final int ID_SHIFT = 16;
    public static final int MAX_ID = 0xffff;

    /** A flag in the mark of an answer, which may go only to the VTEP that asked. */
    public static final int ANSWER = 2;

    public static final NftSet TUNNELS = NftSet.of(Family.BRIDGE, "tunnels", Type.NAME);
    public static final AddressRequests REQUESTS = AddressRequests.in(Family.BRIDGE, IN, Type.NAME);

    private static final int UNCONFIRMED = 1;
    private static final int UDP = 17;
    private static final Field SOURCE_PORT = Field.transport(0, 2);
    private static final Field DESTINATION_PORT = Field.transport(2, 2);
    private static final Field VNI = Field.transport(12, 3);
    private static final Field INNER_SOURCE = Field.transport(22, 6);

    /** The VNIs that are ours to filter. */
    public final NftSet served;

    /** VNI and VTEP, to the mark of that VTEP. */
    public final NftSet members;

    /** Mark and VTEP, for each VTEP with and without {@link #ANSWER}. */
    public final NftSet origins;

    /** The VNIs that have a source filter; the next five sets are its parts. */
    public final NftSet filtered;

    public final NftSet pinned;
    public final NftSet pinnedAt;
    public final NftSet pinnedOnly;
    public final NftSet confirmedOnly;
    public final NftSet closed;

    private final Family family;
    private final int port;
    private final Field from;
    private final Field to;

    public RelayRules(IpAddress vtep, int port) {
        this.port = port;
        family = vtep.v6() ? Family.IP6 : Family.IP;
        from = vtep.v6() ? Field.network(8, 16) : Field.network(12, 4);
        to = Field.network(from.offset() + from.length(), from.length());
        Type address = Type.of(vtep);
        served = NftSet.of(family, "served", Type.MARK);
        members = NftSet.of(family, "members", Type.MARK, address).mappedTo(Type.MARK);
        origins = NftSet.of(family, "origins", Type.MARK, address);
        filtered = NftSet.of(family, "filtered", Type.MARK);
        pinned = NftSet.of(family, "pinned", Type.MARK, Type.MAC);
        pinnedAt = NftSet.of(family, "pinned_at", Type.MARK, Type.MAC, address);
        pinnedOnly = NftSet.of(family, "pinned_only", Type.MARK);
        confirmedOnly = NftSet.of(family, "confirmed_only", Type.MARK, Type.MAC);
        closed = NftSet.of(family, "closed", Type.MARK, address);
    }

    public List<Table> tables() {
        return List.of(underlay(), bridge());
    }

    private Table underlay() {
        List<Chain> chains = List.of(
                Chain.on(Hook.INPUT, "input", vxlan(rule()).go("admit")),
                Chain.of("admit", rule().setFrom(MARK, members, VNI, from).go("member"), rule().go("refuse")),
                Chain.of(
                        "member",
                        rule().in(filtered, VNI).jump("sources"),
                        // With the flag the mark matches no origin, so the frame also returns to its own PE.
                        unconfirmed().alter(MARK, ~UNCONFIRMED, UNCONFIRMED)),
                Chain.of(
                        "sources",
                        unconfirmed().in(confirmedOnly, VNI, INNER_SOURCE).go("refuse"),
                        rule().in(pinnedAt, VNI, INNER_SOURCE, from).back(),
                        rule().in(pinned, VNI, INNER_SOURCE).go("refuse"),
                        rule().in(pinnedOnly, VNI).go("refuse"),
                        unconfirmed().in(closed, VNI, from).go("refuse")),
                Chain.of("refuse", rule().count(Counters.REFUSED).drop()),
                Chain.on(Hook.OUTPUT, "output", vxlan(rule().isNot(MARK, 0)).go("horizon")),
                Chain.of(
                        "horizon",
                        rule().masked(MARK, ANSWER, 0).in(origins, MARK, to).drop(),
                        rule().masked(MARK, ANSWER, ANSWER)
                                .notIn(origins, MARK, to)
                                .drop(),
                        rule().set(MARK, 0)));
        return new Table(
                family,
                List.of(Counters.REFUSED),
                List.of(served, members, origins, filtered, pinned, pinnedAt, pinnedOnly, confirmedOnly, closed),
                chains);
    }

    /**
     * Requests are answered after the bridge has chosen the port, while they are still group frames. So an answer also
     * reaches a MAC that the bridge does not know when it floods no unknown unicast.
     */
    private static Table bridge() {
        List<Chain> chains = new ArrayList<>(REQUESTS.chains());
        chains.addAll(List.of(
                Chain.on(Hook.INPUT, "input", rule().in(TUNNELS, IN).drop()),
                Chain.on(
                        Hook.FORWARD,
                        "forward",
                        rule().in(TUNNELS, IN).count(Counters.RELAYED).go("relay")),
                Chain.of("relay", Frames.groupAddressed().go(AddressRequests.ENTRY), rule().set(MARK, 0)),
                Chain.of(
                        AddressRequests.ANSWERED,
                        rule().count(Counters.ANSWERED).alter(MARK, ~(UNCONFIRMED | ANSWER), ANSWER)),
                Chain.of(AddressRequests.DIRECTED, rule().set(MARK, 0)),
                Chain.of(AddressRequests.UNKNOWN, rule().count(Counters.FLOODED).set(MARK, 0))));
        List<NftSet> sets = new ArrayList<>(REQUESTS.sets());
        sets.add(TUNNELS);
        return new Table(Family.BRIDGE, List.of(Counters.RELAYED, Counters.ANSWERED, Counters.FLOODED), sets, chains);
    }

    private Rule vxlan(Rule rule) {
        return rule.is(Field.L4_PROTOCOL, UDP).is(DESTINATION_PORT, port).in(served, VNI);
    }

    private static Rule unconfirmed() {
        return rule().is(SOURCE_PORT, UNCONFIRMED_PORT);
    }
}
