package io.leanleaf.dataplane.nft;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a set or a map.
 *
 * @param value the type of a map's values, or null for a set
 * @param timeout for a set that packets fill, how long an element stays; otherwise zero
 */
public record NftSet(
        Family family,
        String name,
        List<Type> key,
        @Nullable Type value,
        Duration timeout) {
    /** The most elements that packets may put into one set. */
    public static final int DYNAMIC_LIMIT = 262_144;

    public static NftSet of(Family family, String name, Type... key) {
        return new NftSet(family, name, List.of(key), null, Duration.ZERO);
    }

    public NftSet mappedTo(Type type) {
        return new NftSet(family, name, key, type, timeout);
    }

    public NftSet filledByPackets(Duration lifetime) {
        return new NftSet(family, name, key, value, lifetime);
    }

    boolean isDynamic() {
        return !timeout.isZero();
    }

    int keyLength() {
        int length = 0;
        for (Type part : key) {
            length += key.size() == 1 ? part.length : (part.length + 3) & ~3;
        }
        return length;
    }

    int keyType() {
        return key.stream().mapToInt(part -> part.number).reduce(0, (all, part) -> all << 6 | part);
    }
}
