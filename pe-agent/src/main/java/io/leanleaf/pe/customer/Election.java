package io.leanleaf.pe.customer;

import io.leanleaf.speaker.evpn.Attachment;
import io.leanleaf.speaker.evpn.Segment;
import java.util.List;
import java.util.stream.Stream;

/** Which PE should forward for a customer. Every PE of the segment comes to the same answer. */
final class Election {
    private Election() {}

    static boolean wins(Attachment self, Segment others) {
        List<Attachment> candidates = Stream.concat(
                        Stream.of(self), others.attachments().stream().filter(Attachment::up))
                .sorted(Attachment.ELECTION)
                .toList();
        boolean served = candidates.stream().anyMatch(Attachment::active);
        return others.successorAmong(candidates)
                .or(() -> candidates.stream()
                        .filter(pe -> !served || pe.active() || pe.preempts())
                        .findFirst())
                .orElseThrow()
                .equals(self);
    }

    /** Whether a better PE is attached and will stand for election in a moment. */
    static boolean betterIsComing(Attachment self, Segment others) {
        return others.attachments().stream()
                .anyMatch(pe -> !pe.up() && pe.successor() == null && Attachment.ELECTION.compare(pe, self) < 0);
    }
}
