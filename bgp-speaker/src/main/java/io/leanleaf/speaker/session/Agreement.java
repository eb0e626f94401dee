package io.leanleaf.speaker.session;

import io.leanleaf.codec.CodecOptions;
import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Open;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What two OPENs add up to.
 *
 * @param servesPulls the peer sends CP-ORF entries, and we act on them
 * @param sendsPulls the other way round
 * @param peerRestart the peer's graceful restart capability, if both sides have one
 */
public record Agreement(
        IpAddress routerId,
        Duration holdTime,
        boolean evpn,
        boolean rtConstrain,
        boolean routeRefresh,
        boolean enhancedRefresh,
        boolean servesPulls,
        boolean sendsPulls,
        Capability.@Nullable GracefulRestart peerRestart,
        CodecOptions inbound,
        CodecOptions outbound) {

    static Agreement between(Open ours, Open theirs) {
        boolean fourOctetAs = both(ours, theirs, Capability.FourOctetAs.class);
        boolean external = ours.asn() != theirs.asn();
        boolean extended = both(ours, theirs, Capability.ExtendedMessage.class);
        return new Agreement(
                theirs.routerId(),
                Duration.ofSeconds(Math.min(ours.holdTime(), theirs.holdTime())),
                speaks(ours, Family.EVPN) && speaks(theirs, Family.EVPN),
                speaks(ours, Family.RT_CONSTRAIN) && speaks(theirs, Family.RT_CONSTRAIN),
                has(theirs, Capability.RouteRefresh.class),
                both(ours, theirs, Capability.EnhancedRouteRefresh.class),
                !external && pullsFlow(theirs, ours),
                !external && pullsFlow(ours, theirs),
                has(ours, Capability.GracefulRestart.class)
                        ? all(theirs, Capability.GracefulRestart.class)
                                .reduce((_, last) -> last)
                                .orElse(null)
                        : null,
                // RFC 8654 §4: who advertises the capability must take long messages, whatever the peer advertised.
                new CodecOptions(
                        fourOctetAs,
                        pathIdsFlow(theirs, ours),
                        has(ours, Capability.ExtendedMessage.class)
                                ? CodecOptions.EXTENDED_LENGTH
                                : CodecOptions.CLASSIC_LENGTH,
                        external),
                new CodecOptions(
                        fourOctetAs,
                        pathIdsFlow(ours, theirs),
                        extended ? CodecOptions.EXTENDED_LENGTH : CodecOptions.CLASSIC_LENGTH,
                        external));
    }

    /** Whether the peer's EVPN routes are kept when its session ends gracefully. */
    public boolean peerRestarts() {
        return preserved().findAny().isPresent();
    }

    /** Whether the peer went on forwarding while it was away. */
    public boolean peerKeptForwarding() {
        return preserved().anyMatch(Capability.GracefulRestart.Preserved::forwarding);
    }

    /** Whether a notification other than a hard reset ends the session gracefully (RFC 8538). */
    public boolean gracefulNotification() {
        return peerRestart != null && peerRestart.notification();
    }

    private Stream<Capability.GracefulRestart.Preserved> preserved() {
        return peerRestart == null
                ? Stream.empty()
                : peerRestart.families().stream()
                        .filter(preserved -> preserved.family().equals(Family.EVPN));
    }

    private static boolean pullsFlow(Open from, Open to) {
        return pulls(from).anyMatch(Capability.Orf.Support::send)
                && pulls(to).anyMatch(Capability.Orf.Support::receive);
    }

    private static Stream<Capability.Orf.Support> pulls(Open open) {
        return all(open, Capability.Orf.class)
                .flatMap(orf -> orf.supports().stream())
                .filter(support -> support.family().equals(Family.EVPN) && support.type() == CpOrfEntry.ORF_TYPE);
    }

    private static boolean pathIdsFlow(Open from, Open to) {
        return pathIds(from).anyMatch(Capability.AddPath.Support::send)
                && pathIds(to).anyMatch(Capability.AddPath.Support::receive);
    }

    private static Stream<Capability.AddPath.Support> pathIds(Open open) {
        return all(open, Capability.AddPath.class)
                .flatMap(addPath -> addPath.supports().stream())
                .filter(support -> support.family().equals(Family.EVPN));
    }

    private static boolean speaks(Open open, Family family) {
        return open.capabilities().contains(new Capability.Multiprotocol(family));
    }

    private static boolean both(Open ours, Open theirs, Class<? extends Capability> type) {
        return has(ours, type) && has(theirs, type);
    }

    private static boolean has(Open open, Class<? extends Capability> type) {
        return all(open, type).findAny().isPresent();
    }

    private static <C extends Capability> Stream<C> all(Open open, Class<C> type) {
        return open.capabilities().stream().filter(type::isInstance).map(type::cast);
    }
}
