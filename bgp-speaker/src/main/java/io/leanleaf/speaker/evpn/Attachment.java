package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One PE's side of an Ethernet segment.
 *
 * @param up its A-D per ES route stands, and so does the Grouping route of its interface
 * @param active it also advertises A-D per EVI, which our PEs do only while they forward
 * @param ours it follows our conventions
 * @param successor the router id that it named when it was drained
 */
public record Attachment(
        IpAddress vtep,
        IpAddress routerId,
        boolean up,
        boolean active,
        boolean singleActive,
        boolean ours,
        int preference,
        boolean preempts,
        @Nullable String carrier,
        @Nullable IpAddress successor) {
    public static final int DEFAULT_PREFERENCE = 32_767;

    /** The best first (RFC 9785 §4.1). */
    public static final Comparator<Attachment> ELECTION = Comparator.comparingInt(Attachment::preference)
            .reversed()
            .thenComparing(Attachment::preempts)
            .thenComparing(Attachment::vtep);
}
