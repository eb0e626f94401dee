package io.leanleaf.dataplane.nft;

import io.leanleaf.dataplane.netlink.Attributes;
import io.leanleaf.dataplane.netlink.Batch;
import io.leanleaf.dataplane.netlink.Netlink;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/** Reads the IP tables of others, those of iptables-nft included, for rules that would stop our traffic. */
public final class Firewall {
    private static final int INET = 1;
    private static final int INPUT = 1;
    private static final int FORWARD = 2;
    private static final int DROP = 0;
    private static final int ACCEPT = 1;
    private static final int UDP = 17;
    private static final int L4_PROTOCOL = 16;

    private enum Verdict {
        NONE,
        ACCEPTS,
        DROPS
    }

    /** A chain or a rule: both name their table first. */
    private record Item(int family, Attributes attributes) {
        String table() {
            return attributes.string(Nftables.TABLE);
        }

        boolean sharesTableWith(Item other) {
            return family == other.family && table().equals(other.table());
        }

        List<Attributes> expressions() {
            return attributes.nested(4).items();
        }

        String place(int chainAttribute) {
            String familyName = family == INET ? "inet" : family == Family.IP.number ? "ip" : "ip6";
            return "chain " + attributes.string(chainAttribute) + " of table " + familyName + " " + table();
        }
    }

    private final Netlink socket;
    private final List<Item> chains;
    private final List<Item> rules;

    public Firewall(Nftables nftables) {
        socket = nftables.socket;
        chains = read(Nftables.GET_CHAIN);
        rules = read(Nftables.GET_RULE);
    }

    /** The chains that drop this UDP port by a rule, or by their policy with no rule in the table that accepts it. */
    public List<String> chainsDropping(int port, Family family) {
        List<Item> matching = rules.stream()
                .filter(rule -> applies(rule, family) && matches(rule, port))
                .toList();
        List<Item> accepting = matching.stream()
                .filter(rule -> verdict(rule) == Verdict.ACCEPTS)
                .toList();
        Stream<String> byRule = matching.stream()
                .filter(rule ->
                        verdict(rule) == Verdict.DROPS && accepting.stream().noneMatch(rule::sharesTableWith))
                .map(rule -> rule.place(2));
        return Stream.concat(byRule, closedChains(INPUT, family, accepting))
                .distinct()
                .toList();
    }

    /** The forward chains whose policy is drop, with no rule in the table that accepts bridged traffic. */
    public List<String> chainsDroppingBridged(Family family) {
        List<Item> accepting = rules.stream()
                .filter(rule -> verdict(rule) == Verdict.ACCEPTS
                        && rule.expressions().stream().anyMatch(Firewall::namesBridges))
                .toList();
        return closedChains(FORWARD, family, accepting).toList();
    }

    private Stream<String> closedChains(int hook, Family family, List<Item> exceptions) {
        return chains.stream()
                .filter(chain -> applies(chain, family) && chain.attributes().has(4))
                .filter(chain -> chain.attributes().nested(4).be32(1) == hook
                        && chain.attributes().be32(5) == DROP)
                .filter(chain -> exceptions.stream().noneMatch(chain::sharesTableWith))
                .map(chain -> chain.place(3));
    }

    private static boolean applies(Item item, Family family) {
        return item.family() == INET || item.family() == family.number;
    }

    private static boolean namesBridges(Attributes expression) {
        Attributes data = expression.nested(2);
        return switch (expression.string(1)) {
            case "match" -> data.string(1).equals("physdev");
            case "cmp" -> data.nested(3).string(1).matches("br\\d*");
            default -> false;
        };
    }

    private boolean matches(Item rule, int port) {
        boolean named = false;
        String loaded = "";
        for (Attributes expression : rule.expressions()) {
            Attributes data = expression.nested(2);
            boolean onPort = loaded.equals("port");
            switch (expression.string(1)) {
                case "meta" -> loaded = data.be32(2) == L4_PROTOCOL ? "protocol" : "";
                case "payload" -> loaded = data.be32(2) == 2 && data.be32(3) == 2 && data.be32(4) == 2 ? "port" : "";
                case "cmp" -> {
                    boolean equality = data.be32(2) == 0;
                    if (loaded.equals("protocol") && equality && data.nested(3).u8(1) != UDP) {
                        return false;
                    }
                    named |= onPort && equality && data.nested(3).be16(1) == port;
                }
                case "lookup" -> named |= onPort && data.be32(5) == 0 && contains(rule, data.string(1), port);
                case "match" -> named |= data.string(1).equals("udp") && isOnly(data.bytes(3), port);
                default -> {}
            }
        }
        return named;
    }

    /** Reads the two ends of the destination range in {@code struct xt_udp}. */
    private static boolean isOnly(byte[] info, int port) {
        ByteBuffer ports = ByteBuffer.wrap(info).order(java.nio.ByteOrder.nativeOrder());
        return info.length >= 9 && ports.getChar(4) == port && ports.getChar(6) == port && info[8] == 0;
    }

    private boolean contains(Item rule, String set, int port) {
        Batch request = Nftables.header(new Batch(), Nftables.GET_ELEMENT, 0, rule.family());
        request.string(Nftables.TABLE, rule.table())
                .string(2, set)
                .begin(3)
                .begin(1)
                .begin(1)
                .be16(1, port);
        return socket.execute(request.end().end().end()).isEmpty();
    }

    private static Verdict verdict(Item rule) {
        for (Attributes expression : rule.expressions()) {
            String name = expression.string(1);
            Attributes code = expression.nested(2).nested(2).nested(2);
            if (name.equals("reject")
                    || (name.equals("target") && expression.nested(2).string(1).equals("REJECT"))) {
                return Verdict.DROPS;
            }
            if (name.equals("immediate") && code.has(1)) {
                return code.be32(1) == DROP ? Verdict.DROPS : code.be32(1) == ACCEPT ? Verdict.ACCEPTS : Verdict.NONE;
            }
        }
        return Verdict.NONE;
    }

    private List<Item> read(int type) {
        Batch request = Nftables.header(new Batch(), type, Batch.DUMP, 0);
        return socket.list(request, "nftables rules", m -> new Item(m.u8(0), m.attributes(Nftables.HEADER))).stream()
                .filter(item -> !item.table().equals(Table.NAME))
                .toList();
    }
}
