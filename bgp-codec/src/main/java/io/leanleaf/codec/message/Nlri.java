package io.leanleaf.codec.message;

import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.EvpnRoute;

/** Something that an UPDATE announces or withdraws. */
public sealed interface Nlri {
    Family family();

    /** {@code pathId} is 0 without add-path. */
    record Evpn(EvpnRoute route, int pathId) implements Nlri {
        @Override
        public Family family() {
            return Family.EVPN;
        }
    }

    /** RFC 4684 §4: a prefix, of 0 or 32 to 96 bits, of an AS number followed by a route target. */
    record Membership(int prefixLength, long originAs, long target) implements Nlri {
        @Override
        public Family family() {
            return Family.RT_CONSTRAIN;
        }

        public boolean matches(RouteTarget candidate) {
            return Long.numberOfLeadingZeros(target ^ candidate.bits()) >= prefixLength - Integer.SIZE;
        }
    }

    /** All routes of another family in one multiprotocol attribute. A withdrawal has no next hop. */
    record Opaque(Family family, Octets nextHop, Octets routes) implements Nlri {}

    /** All routes in one of the IPv4 fields of the message itself. */
    record Classic(Octets routes) implements Nlri {
        @Override
        public Family family() {
            return Family.IPV4_UNICAST;
        }
    }
}
