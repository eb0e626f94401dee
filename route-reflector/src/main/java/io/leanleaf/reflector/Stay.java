package io.leanleaf.reflector;

import io.leanleaf.codec.address.IpAddress;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a host is, and since when. Hosts that appear on one port within a second share one. */
record Stay(IpAddress pe, @Nullable String port, Instant since) {
    boolean isAtSamePlaceAs(Stay other) {
        return pe.equals(other.pe) && Objects.equals(port, other.port);
    }

    String place() {
        return port == null ? pe.toString() : pe + " port " + port;
    }
}
