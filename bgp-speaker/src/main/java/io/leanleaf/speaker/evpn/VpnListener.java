package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.speaker.table.Source;
import org.jspecify.annotations.Nullable;

/** Hears what changed in a VPN, once for each thing and turn. It may originate routes. */
public interface VpnListener {
    /** A PE began or ceased to want the VPN's flooded frames. */
    void memberChanged(IpAddress vtep, boolean present);

    void segmentChanged(Segment segment);

    /** A route for this MAC changed. For the zero MAC, a default route did. */
    void macChanged(MacAddress mac);

    void ipChanged(IpAddress ip);

    /** A claim or a verdict came, or with null attributes went. */
    default void claimChanged(Source from, MacIpRoute claim, @Nullable PathAttributes attributes) {}

    /** A route on a segment is leaving the table. Called at once, so it must not originate anything. */
    default void segmentHostLeaving(HostRoute route) {}
}
