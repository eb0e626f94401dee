package io.leanleaf.dataplane.rules;

import static io.leanleaf.dataplane.nft.Field.ETHER_TYPE;
import static io.leanleaf.dataplane.nft.Rule.rule;

import io.leanleaf.dataplane.nft.Field;
import io.leanleaf.dataplane.nft.Rule;

/** The fields of ARP (RFC 826) and neighbour discovery (RFC 4861) in untagged frames, and tests for their kinds. */
final class Frames {
    static final int ARP = 0x0806;
    static final int SOLICITATION = 135;
    static final int ADVERTISEMENT = 136;

    static final Field ARP_OPERATION = Field.network(6, 2);
    static final Field SENDER_MAC = Field.network(8, 6);
    static final Field SENDER_IP = Field.network(14, 4);
    static final Field TARGET_MAC = Field.network(18, 6);
    static final Field TARGET_IP = Field.network(24, 4);

    static final Field IP6_LENGTH = Field.network(4, 2);
    static final Field IP6_HOP_LIMIT = Field.network(7, 1);
    static final Field IP6_SOURCE = Field.network(8, 16);
    static final Field IP6_DESTINATION = Field.network(24, 16);
    static final Field ND_TYPE_AND_CODE = Field.network(40, 2);
    static final int ND_CHECKSUM = 42;
    static final Field ND_FLAGS = Field.network(44, 4);
    static final Field ND_TARGET = Field.network(48, 16);
    static final Field ND_OPTION = Field.network(64, 2);
    static final Field ND_OPTION_MAC = Field.network(66, 6);
    static final long ROUTER = 0x8000_0000L;
    static final long SOLICITED = 0x4000_0000L;
    static final long OVERRIDE = 0x2000_0000L;

    private static final int IPV6 = 0x86dd;
    private static final int ICMPV6 = 58;
    private static final long ETHERNET_AND_IPV4 = 0x0001_0800_0604L;

    private Frames() {}

    static Rule groupAddressed() {
        return rule().masked(Field.link(0, 1), 1, 1);
    }

    static Rule arp(int operation) {
        return rule().is(ETHER_TYPE, ARP)
                .is(Field.network(0, 6), ETHERNET_AND_IPV4)
                .is(ARP_OPERATION, operation);
    }

    static Rule neighborDiscovery(int type) {
        return rule().is(ETHER_TYPE, IPV6).is(Field.network(6, 1), ICMPV6).is(Field.network(40, 1), type);
    }
}
