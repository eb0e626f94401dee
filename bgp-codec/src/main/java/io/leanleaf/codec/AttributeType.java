package io.leanleaf.codec;

import io.leanleaf.codec.attribute.RawAttribute;
import org.jspecify.annotations.Nullable;

/** The path attributes that the codec knows, with the optional and transitive bits that each must have. */
enum AttributeType {
    ORIGIN(1, 0x40),
    AS_PATH(2, 0x40),
    NEXT_HOP(3, 0x40),
    MED(4, 0x80),
    LOCAL_PREF(5, 0x40),
    ATOMIC_AGGREGATE(6, 0x40),
    AGGREGATOR(7, 0xc0),
    COMMUNITIES(8, 0xc0),
    ORIGINATOR_ID(9, 0x80),
    CLUSTER_LIST(10, 0x80),
    MP_REACH_NLRI(14, 0x80),
    MP_UNREACH_NLRI(15, 0x80),
    EXTENDED_COMMUNITIES(16, 0xc0),
    AS4_PATH(17, 0xc0),
    AS4_AGGREGATOR(18, 0xc0),
    PMSI_TUNNEL(22, 0xc0),
    IPV6_EXTENDED_COMMUNITIES(25, 0xc0),
    LARGE_COMMUNITIES(32, 0xc0);

    static final int EXTENDED_LENGTH = 0x10;

    private static final @Nullable AttributeType[] BY_CODE = new AttributeType[256];

    static {
        for (AttributeType type : values()) {
            BY_CODE[type.code] = type;
        }
    }

    final int code;
    final int flags;

    AttributeType(int code, int flags) {
        this.code = code;
        this.flags = flags;
    }

    static @Nullable AttributeType of(int code) {
        return BY_CODE[code];
    }

    boolean allows(int receivedFlags) {
        return (receivedFlags & (RawAttribute.OPTIONAL | RawAttribute.TRANSITIVE)) == flags;
    }

    /** Whether an error in its value costs only the attribute, and not the routes (RFC 7606 §7, RFC 6793 §6). */
    boolean isDispensable() {
        return this == ATOMIC_AGGREGATE || this == AGGREGATOR || isWide();
    }

    /** Whether it only carries four-octet AS numbers past an old speaker. Even wrong flags cost no route then. */
    boolean isWide() {
        return this == AS4_PATH || this == AS4_AGGREGATOR;
    }

    /** Whether it is dropped when it comes from another AS. */
    boolean isInternal() {
        return this == LOCAL_PREF || this == ORIGINATOR_ID || this == CLUSTER_LIST;
    }
}
