package io.leanleaf.codec.message;

import io.leanleaf.codec.address.Octets;
import java.util.List;

/** A capability of an OPEN (RFC 5492). */
public sealed interface Capability {
    /** RFC 4760. */
    record Multiprotocol(Family family) implements Capability {}

    /** RFC 2918. */
    record RouteRefresh() implements Capability {}

    /** RFC 7313. */
    record EnhancedRouteRefresh() implements Capability {}

    /** RFC 8654. */
    record ExtendedMessage() implements Capability {}

    /** RFC 6793. */
    record FourOctetAs(long asn) implements Capability {}

    /** RFC 5291. */
    record Orf(List<Orf.Support> supports) implements Capability {
        public record Support(Family family, int type, boolean send, boolean receive) {}
    }

    /** RFC 4724, with the notification bit of RFC 8538. {@code restartTime} is in seconds, up to 4095. */
    record GracefulRestart(boolean restarting, boolean notification, int restartTime, List<Preserved> families)
            implements Capability {
        public record Preserved(Family family, boolean forwarding) {}
    }

    /** RFC 7911. */
    record AddPath(List<AddPath.Support> supports) implements Capability {
        public record Support(Family family, boolean send, boolean receive) {}
    }

    /** Any other, and a known one whose value cannot be read. */
    record Unknown(int code, Octets value) implements Capability {}
}
