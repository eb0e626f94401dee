package io.leanleaf.dataplane.rules;

import static io.leanleaf.dataplane.nft.Field.DESTINATION;
import static io.leanleaf.dataplane.nft.Field.SOURCE;
import static io.leanleaf.dataplane.nft.Rule.rule;
import static io.leanleaf.dataplane.rules.Frames.IP6_DESTINATION;
import static io.leanleaf.dataplane.rules.Frames.IP6_SOURCE;
import static io.leanleaf.dataplane.rules.Frames.ND_FLAGS;
import static io.leanleaf.dataplane.rules.Frames.ND_OPTION;
import static io.leanleaf.dataplane.rules.Frames.ND_OPTION_MAC;
import static io.leanleaf.dataplane.rules.Frames.ND_TARGET;
import static io.leanleaf.dataplane.rules.Frames.ND_TYPE_AND_CODE;
import static io.leanleaf.dataplane.rules.Frames.SENDER_IP;
import static io.leanleaf.dataplane.rules.Frames.SENDER_MAC;
import static io.leanleaf.dataplane.rules.Frames.TARGET_IP;
import static io.leanleaf.dataplane.rules.Frames.TARGET_MAC;

import io.leanleaf.dataplane.nft.Chain;
import io.leanleaf.dataplane.nft.Family;
import io.leanleaf.dataplane.nft.Field;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Rule;
import io.leanleaf.dataplane.nft.Type;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Recognises and answers address requests: group-addressed neighbour solicitations, and ARP requests that are not
 * gratuitous. A request for a known address is first addressed to its owner. It stays so if only the owner may answer
 * (a probe for duplicates, an unusual form), and otherwise it is rewritten into the reply.
 *
 * @param scope what tells the VPN of a frame, and starts the keys of the maps
 */
public record AddressRequests(NftSet ipv4, NftSet ipv6, NftSet routers, Field scope) {
    /** The chain to jump to with a group-addressed frame. Other frames than requests come back unchanged. */
    static final String ENTRY = "requests";

    /** The chains that the table must have: for a reply, a request addressed to its owner, and one for an unknown address. */
    static final String ANSWERED = "answered";

    static final String DIRECTED = "directed";
    static final String UNKNOWN = "unknown";

    private static final int SOURCE_LINK_LAYER = 0x0101;
    private static final int TARGET_LINK_LAYER = 0x0201;

    static AddressRequests in(Family family, Field scope, Type scopeType) {
        return new AddressRequests(
                NftSet.of(family, "ipv4_owners", scopeType, Type.IPV4).mappedTo(Type.MAC),
                NftSet.of(family, "ipv6_owners", scopeType, Type.IPV6).mappedTo(Type.MAC),
                NftSet.of(family, "routers", scopeType, Type.IPV6),
                scope);
    }

    /** nftables cannot compare two fields, but it can look each pair of their octets up in this set. */
    public static NftSet equalOctets(Family family) {
        return NftSet.of(family, "equal_octets", Type.OCTET, Type.OCTET);
    }

    public static List<Key> equalOctetPairs() {
        return IntStream.range(0, 256)
                .mapToObj(octet -> new byte[] {(byte) octet})
                .map(octet -> Key.EMPTY.and(octet).and(octet))
                .toList();
    }

    /** The one definition of a request. A PE and its relay must agree on it, or hosts get two copies or none. */
    static Chain recognise(Family family, String name, UnaryOperator<Rule> onArp, UnaryOperator<Rule> onSolicitation) {
        Rule gratuitous = Frames.arp(1);
        for (int i = 0; i < SENDER_IP.length(); i++) {
            gratuitous.in(
                    equalOctets(family),
                    Field.network(SENDER_IP.offset() + i, 1),
                    Field.network(TARGET_IP.offset() + i, 1));
        }
        return Chain.of(
                name,
                gratuitous.back(),
                onArp.apply(Frames.arp(1)),
                onSolicitation.apply(Frames.neighborDiscovery(Frames.SOLICITATION)));
    }

    List<NftSet> sets() {
        return List.of(ipv4, ipv6, routers, equalOctets(ipv4.family()));
    }

    /** @param veto rules that see a request once it is addressed to its owner */
    List<Chain> chains(Rule... veto) {
        return List.of(
                recognise(ipv4.family(), ENTRY, rule -> rule.go("arp_request"), rule -> rule.go("solicitation")),
                Chain.of("veto", veto),
                Chain.of(
                        "arp_request",
                        rule().setFrom(DESTINATION, ipv4, scope, TARGET_IP).go("arp_known"),
                        rule().go(UNKNOWN)),
                Chain.of(
                        "arp_known",
                        rule().jump("veto"),
                        rule().is(SENDER_IP, 0).go(DIRECTED),
                        rule().move(
                                        List.of(SOURCE, DESTINATION, DESTINATION, TARGET_IP, SENDER_MAC, SENDER_IP),
                                        List.of(DESTINATION, SOURCE, SENDER_MAC, SENDER_IP, TARGET_MAC, TARGET_IP))
                                .set(Frames.ARP_OPERATION, 2)
                                .go(ANSWERED)),
                Chain.of(
                        "solicitation",
                        rule().setFrom(DESTINATION, ipv6, scope, ND_TARGET).go("solicitation_known"),
                        rule().go(UNKNOWN)),
                Chain.of(
                        "solicitation_known",
                        rule().jump("veto"),
                        rule().is(Frames.IP6_LENGTH, 32)
                                .is(Frames.IP6_HOP_LIMIT, 255)
                                .isNot(IP6_SOURCE, 0)
                                .is(ND_TYPE_AND_CODE, Frames.SOLICITATION << 8)
                                .is(ND_OPTION, SOURCE_LINK_LAYER)
                                .isNot(ND_OPTION_MAC, 0)
                                .go("advertise"),
                        rule().go(DIRECTED)),
                Chain.of(
                        "advertise",
                        rule().move(List.of(SOURCE, DESTINATION), List.of(DESTINATION, SOURCE)),
                        checksummed()
                                .move(
                                        List.of(IP6_SOURCE, ND_TARGET, SOURCE),
                                        List.of(IP6_DESTINATION, IP6_SOURCE, ND_OPTION_MAC))
                                .set(ND_TYPE_AND_CODE, Frames.ADVERTISEMENT << 8)
                                .set(ND_FLAGS, Frames.SOLICITED | Frames.OVERRIDE)
                                .set(ND_OPTION, TARGET_LINK_LAYER),
                        checksummed()
                                .in(routers, scope, ND_TARGET)
                                .set(ND_FLAGS, Frames.ROUTER | Frames.SOLICITED | Frames.OVERRIDE),
                        rule().go(ANSWERED)));
    }

    private static Rule checksummed() {
        return rule().keepingChecksumAt(Frames.ND_CHECKSUM);
    }
}
