package io.leanleaf.speaker;

import static io.leanleaf.speaker.Routes.host;
import static io.leanleaf.speaker.Routes.hosts;
import static io.leanleaf.speaker.Routes.mac;
import static io.leanleaf.speaker.Routes.perSegment;
import static io.leanleaf.speaker.Routes.pull;
import static io.leanleaf.speaker.Routes.sentBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.session.SessionState;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class GuardsTest {
    private final Rig rig = new Rig();
    private final Remote bystander = rig.establish(1);
    private final Remote sender = rig.establish(2);

    @Test
    void aClientBeyondTheLimitIsRefused() {
        rig.configure(new PeerLimits(2, 10, 10));
        assertThat(rig.establish(3).farewell()).isEqualTo("cease (out of resources)");
        assertThat(rig.limitsHit).containsExactly(PeerLimits.Kind.CLIENTS);
        assertThat(rig.speaker.peers()).hasSize(2).allMatch(Peer::isEstablished);
    }

    @Test
    void aPeerWithTooManyRoutesLosesItsSessionAndThem() {
        rig.configure(new PeerLimits(10, 100, 10));
        sender.announce(sentBy(2), hosts(2, 100));
        rig.settle();
        assertThat(bystander.routes()).hasSize(100);
        sender.announce(sentBy(2), host(2, 1));
        rig.settle();
        assertThat(sender.farewell()).isEqualTo("cease (too many routes)");
        assertThat(rig.limitsHit).containsExactly(PeerLimits.Kind.ROUTES_PER_PEER);
        assertThat(bystander.routes()).isEmpty();
        assertThat(bystander.farewell()).isEmpty();
    }

    @Test
    void pullsBeyondTheLimitAreIgnored() {
        rig.configure(new PeerLimits(10, 100, 1));
        Remote puller = rig.establish(3, Remote.PULLS);
        sender.announce(sentBy(2), host(2, 1), host(2, 2));
        puller.pull(pull(CpOrfEntry.Action.ADD, mac(1)), pull(CpOrfEntry.Action.ADD, mac(2)));
        rig.settle();
        assertThat(puller.routes()).containsExactly(host(2, 1).key());
        assertThat(rig.limitsHit).containsExactly(PeerLimits.Kind.PULLS_PER_PEER);
    }

    @Test
    void aPeerThatStopsReadingDelaysNobodyAndThenGetsOnlyTheLatestState() {
        Remote stalled = rig.establish(3);
        stalled.stalled = true;
        int queuedAfterOneRound = 0;
        for (int med = 1; med <= 50; med++) {
            sender.announce(sentBy(2).med(med), hosts(2, 2000));
            rig.settle();
            assertThat(bystander.held.values())
                    .hasSize(2000)
                    .extracting(PathAttributes::med)
                    .containsOnly((long) med);
            queuedAfterOneRound = med == 1 ? stalled.pipe.unreadBytes() : queuedAfterOneRound;
        }
        assertThat(stalled.pipe.unreadBytes()).isEqualTo(queuedAfterOneRound);
        stalled.stalled = false;
        rig.settle();
        assertThat(stalled.held).isEqualTo(bystander.held);
        assertThat(stalled.received(Update.class).stream()
                        .mapToInt(update -> update.announced().size())
                        .sum())
                .isEqualTo(4000);
    }

    @Test
    void aPeerThatReadsNothingIsDroppedAtTheSendHoldTime() {
        bystander.stalled = true;
        sender.announce(sentBy(2), hosts(2, 2000));
        rig.pass(Rig.SEND_HOLD_TIME.minusSeconds(1), sender, bystander);
        assertThat(rig.stateOf(1)).isEqualTo(SessionState.ESTABLISHED);
        rig.pass(Duration.ofMinutes(2), sender, bystander);
        bystander.stalled = false;
        rig.settle();
        assertThat(bystander.farewell()).isEqualTo("send hold timer expired");
    }

    @Test
    void aSegmentsWithdrawalGoesAheadOfQueuedMacRoutes() {
        EvpnRoute trigger = perSegment(2, Esi.ofAs(Rig.ASN, 1));
        sender.announce(sentBy(2), trigger);
        rig.settle();
        bystander.stalled = true;
        sender.announce(sentBy(2), hosts(2, 20_000));
        rig.settle();
        sender.withdraw(trigger);
        rig.settle();
        bystander.stalled = false;
        rig.settle();
        assertThat(bystander.received(Update.class).stream()
                        .takeWhile(update -> update.withdrawn().isEmpty())
                        .mapToInt(update -> update.announced().size())
                        .sum())
                .isLessThan(5000);
        assertThat(bystander.routes()).hasSize(20_000);
    }
}
