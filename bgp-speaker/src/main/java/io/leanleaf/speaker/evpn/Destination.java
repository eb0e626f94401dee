package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.evpn.Esi;

/** Where a remote MAC's frames go. */
public sealed interface Destination {
    record Vtep(IpAddress address) implements Destination {}

    /** Wherever {@link Segment#vteps} says, now and later. */
    record OnSegment(Esi esi) implements Destination {}
}
