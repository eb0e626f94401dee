package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.LargeCommunity;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Our large communities, {@code 4200007676:function:value}. Other speakers pass them on and ignore them. */
public enum Mark {
    /** On a MAC route: the number of the host's port. */
    PORT(1),
    /** On a multicast or A-D route: it follows our conventions. */
    LEANLEAF(2),
    /** On a MAC route from a reflector: it was there before the receiver's own route for that MAC or IP. */
    INCUMBENT(3),
    /** On a MAC/IP route: it yields to any other claim to the IP. */
    TENTATIVE(4),
    /** On the answer to a claim: the code of a {@link Verdict}. */
    VERDICT(5),
    /** On a drained PE's segment route: the router id of the PE that is to take over. */
    SUCCESSOR(6);

    /** An AS number for private use. */
    private static final int GLOBAL = (int) 4_200_007_676L;

    /** Functions 16 to 19 hold the name of a port or interface, four octets each, padded with zeros. */
    private static final int NAME = 16;

    private static final int NAME_OCTETS = 16;

    private final int function;

    Mark(int function) {
        this.function = function;
    }

    public LargeCommunity of(int value) {
        return new LargeCommunity(GLOBAL, function, value);
    }

    public OptionalInt valueIn(PathAttributes attributes) {
        for (LargeCommunity community : attributes.largeCommunities()) {
            if (community.global() == GLOBAL && community.function() == function) {
                return OptionalInt.of(community.value());
            }
        }
        return OptionalInt.empty();
    }

    public boolean isOn(PathAttributes attributes) {
        return valueIn(attributes).isPresent();
    }

    public PathAttributes addTo(PathAttributes attributes, int value) {
        List<LargeCommunity> all = new ArrayList<>(attributes.largeCommunities());
        all.add(of(value));
        return attributes.toBuilder().largeCommunities(all).build();
    }

    public static List<LargeCommunity> name(String name) {
        byte[] octets = name.getBytes(StandardCharsets.UTF_8);
        ByteBuffer padded = ByteBuffer.wrap(Arrays.copyOf(octets, NAME_OCTETS));
        List<LargeCommunity> parts = new ArrayList<>();
        while (padded.hasRemaining() && padded.position() < octets.length) {
            parts.add(new LargeCommunity(GLOBAL, NAME + parts.size(), padded.getInt()));
        }
        return parts;
    }

    /** The name that the route carries. It is a peer's text, so control characters are replaced. */
    public static @Nullable String nameIn(PathAttributes attributes) {
        ByteBuffer octets = ByteBuffer.allocate(NAME_OCTETS);
        for (LargeCommunity community : attributes.largeCommunities()) {
            int part = community.function() - NAME;
            if (community.global() == GLOBAL && part >= 0 && part < NAME_OCTETS / Integer.BYTES) {
                octets.putInt(part * Integer.BYTES, community.value());
            }
        }
        String name = new String(octets.array(), StandardCharsets.UTF_8)
                .replaceAll("\0+$", "")
                .replaceAll("\\p{C}", "?");
        return name.isEmpty() ? null : name;
    }
}
