package io.leanleaf.codec.message;

import io.leanleaf.codec.address.IpAddress;
import java.util.List;

/** RFC 4271 §4.2. {@code twoOctetAs} is the field of the message; {@link #asn} is the speaker's real number. */
public record Open(int twoOctetAs, int holdTime, IpAddress routerId, List<Capability> capabilities)
        implements BgpMessage {
    /** Stands for a number that two octets cannot hold (RFC 6793). */
    public static final int AS_TRANS = 23_456;

    public Open {
        capabilities = List.copyOf(capabilities);
    }

    /** An AS number above 65535 must also be among the capabilities. */
    public static Open of(long asn, int holdTime, IpAddress routerId, List<Capability> capabilities) {
        return new Open(asn > 0xffff ? AS_TRANS : (int) asn, holdTime, routerId, capabilities);
    }

    public long asn() {
        for (Capability capability : capabilities) {
            if (capability instanceof Capability.FourOctetAs(long asn)) {
                return asn;
            }
        }
        return twoOctetAs;
    }
}
