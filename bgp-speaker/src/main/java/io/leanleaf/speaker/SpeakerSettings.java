package io.leanleaf.speaker;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Open;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * What holds for a speaker's whole life.
 *
 * @param reflects true for a reflector, which passes routes on and serves pulls; false for a PE, which pulls
 * @param restartTime zero turns graceful restart off
 */
public record SpeakerSettings(
        long asn,
        IpAddress routerId,
        IpAddress clusterId,
        boolean reflects,
        Duration holdTime,
        Duration sendHoldTime,
        Duration connectRetry,
        Duration restartTime) {

    Open open(boolean restarting) {
        List<Capability> capabilities = new ArrayList<>(List.of(
                new Capability.Multiprotocol(Family.EVPN),
                new Capability.RouteRefresh(),
                new Capability.EnhancedRouteRefresh(),
                new Capability.FourOctetAs(asn),
                new Capability.ExtendedMessage(),
                new Capability.Orf(
                        List.of(new Capability.Orf.Support(Family.EVPN, CpOrfEntry.ORF_TYPE, !reflects, reflects)))));
        if (reflects) {
            capabilities.add(1, new Capability.Multiprotocol(Family.RT_CONSTRAIN));
            capabilities.add(new Capability.AddPath(List.of(new Capability.AddPath.Support(Family.EVPN, true, true))));
        }
        if (!restartTime.isZero()) {
            capabilities.add(new Capability.GracefulRestart(
                    restarting,
                    true,
                    (int) restartTime.toSeconds(),
                    List.of(new Capability.GracefulRestart.Preserved(Family.EVPN, true))));
        }
        return Open.of(asn, (int) holdTime.toSeconds(), routerId, capabilities);
    }
}
