package io.leanleaf.codec.message;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.community.RouteTarget;

/**
 * A covering prefixes ORF entry for EVPN (RFC 7543 §2):
 * {@code action | sequence(4) | minlen | maxlen | VPN RT(8) | Import RT(8) | route type | host(6, for type 2 alone)}.
 * {@link Action#REMOVE_ALL} is the first octet and no more.
 */
public record CpOrfEntry(
        Action action,
        int sequence,
        int minLength,
        int maxLength,
        RouteTarget vpnTarget,
        RouteTarget importTarget,
        int routeType,
        MacAddress host) {
    public static final int ORF_TYPE = 65;
    /** So many fit a message of 4096 octets. */
    public static final int MAX_PER_MESSAGE = 135;

    public static final CpOrfEntry REMOVE_ALL =
            new CpOrfEntry(Action.REMOVE_ALL, 0, 0, 0, new RouteTarget(0), new RouteTarget(0), 0, MacAddress.ZERO);

    /** In the order of the codes. */
    public enum Action {
        ADD,
        REMOVE,
        REMOVE_ALL
    }
}
