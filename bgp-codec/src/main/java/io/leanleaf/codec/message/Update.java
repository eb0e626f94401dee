package io.leanleaf.codec.message;

import io.leanleaf.codec.attribute.PathAttributes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RFC 4271 §4.3. Each list holds routes of one multiprotocol family, and perhaps one {@link Nlri.Classic}.
 *
 * @param endOfRib the family whose End-of-RIB marker this is (RFC 4724 §2)
 * @param problems errors that do not end the session. Where RFC 7606 says "treat as withdraw", the routes that the
 *     message announced are added to {@code withdrawn}, which may then hold two families.
 */
public record Update(
        PathAttributes attributes,
        List<Nlri> announced,
        List<Nlri> withdrawn,
        @Nullable Family endOfRib,
        List<String> problems)
        implements BgpMessage {
    public static Update announce(PathAttributes attributes, List<Nlri> routes) {
        return new Update(attributes, routes, List.of(), null, List.of());
    }

    public static Update withdraw(List<Nlri> routes) {
        return new Update(PathAttributes.NONE, List.of(), routes, null, List.of());
    }

    public static Update endOfRib(Family family) {
        return new Update(PathAttributes.NONE, List.of(), List.of(), family, List.of());
    }
}
