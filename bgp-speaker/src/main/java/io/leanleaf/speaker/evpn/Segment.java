package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.evpn.Esi;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The other PEs on an Ethernet segment, best first. */
public record Segment(Esi esi, List<Attachment> attachments) {

    private static final int GROUPING_DISCRIMINATOR = 0xff_ffff;

    public static Esi esiOf(long asn, long customer) {
        return Esi.ofAs(asn, customer);
    }

    public static @Nullable Long customerOf(Esi esi) {
        return esi.type() == Esi.TYPE_AS ? Long.valueOf(esi.discriminator()) : null;
    }

    /** The ESI of an interface's Grouping route (RFC 9784 §4.2.1). */
    public static Esi groupingOf(MacAddress colour) {
        return Esi.ofMac(colour, GROUPING_DISCRIMINATOR);
    }

    static boolean isGrouping(Esi esi) {
        return esi.type() == Esi.TYPE_MAC && esi.discriminator() == GROUPING_DISCRIMINATOR;
    }

    /**
     * Whether all its MACs go the same way, and so can share a next-hop group. On another vendor's single-active segment
     * only each MAC's own route says which PE forwards.
     */
    public boolean isGrouped() {
        return attachments.stream().noneMatch(pe -> pe.up() && pe.singleActive() && !pe.ours());
    }

    /** Where its frames go: to the active PEs, or else to the one that is about to take over. */
    public List<IpAddress> vteps() {
        List<Attachment> up = attachments.stream().filter(Attachment::up).toList();
        List<Attachment> active = up.stream().filter(Attachment::active).toList();
        if (up.stream().noneMatch(Attachment::singleActive)) {
            return (active.isEmpty() ? up : active)
                    .stream().map(Attachment::vtep).toList();
        }
        Attachment next = active.isEmpty() ? successorAmong(up).orElse(up.getFirst()) : active.getFirst();
        return List.of(next.vtep());
    }

    /** The candidate that a drained PE has named. */
    public Optional<Attachment> successorAmong(List<Attachment> candidates) {
        return candidates.stream()
                .filter(candidate ->
                        attachments.stream().anyMatch(pe -> candidate.routerId().equals(pe.successor())))
                .findFirst();
    }

    public Optional<Attachment> at(IpAddress vtep) {
        return attachments.stream().filter(pe -> pe.vtep().equals(vtep)).findFirst();
    }
}
