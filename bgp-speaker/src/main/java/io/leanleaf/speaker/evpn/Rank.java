package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;

/** A claim to a MAC or an IP, as far as it matters for which one wins. This is the one place that decides. */
public record Rank(Standing standing, long sequence, IpAddress vtep, MacAddress mac) {
    /** In rising order. */
    public enum Standing {
        TENTATIVE,
        NORMAL,
        /** A sticky MAC, a default gateway or an immutable binding. */
        FIXED
    }

    /** RFC 7432 §15. Sequence numbers wrap, so they are compared as serial numbers. */
    public boolean beats(Rank other) {
        if (standing != other.standing) {
            return standing.compareTo(other.standing) > 0;
        }
        if (sequence != other.sequence) {
            return isLater(sequence, other.sequence);
        }
        return vtep.equals(other.vtep) ? mac.compareTo(other.mac) < 0 : vtep.compareTo(other.vtep) < 0;
    }

    public static boolean isLater(long sequence, long other) {
        return (int) (sequence - other) > 0;
    }

    public static long after(long sequence) {
        return (sequence + 1) & 0xffff_ffffL;
    }
}
