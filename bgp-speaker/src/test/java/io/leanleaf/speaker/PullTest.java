package io.leanleaf.speaker;

import static io.leanleaf.codec.message.CpOrfEntry.Action.ADD;
import static io.leanleaf.codec.message.CpOrfEntry.Action.REMOVE;
import static io.leanleaf.speaker.Routes.BLUE;
import static io.leanleaf.speaker.Routes.RED;
import static io.leanleaf.speaker.Routes.host;
import static io.leanleaf.speaker.Routes.ip;
import static io.leanleaf.speaker.Routes.mac;
import static io.leanleaf.speaker.Routes.multicast;
import static io.leanleaf.speaker.Routes.perSegment;
import static io.leanleaf.speaker.Routes.pull;
import static io.leanleaf.speaker.Routes.pullAll;
import static io.leanleaf.speaker.Routes.rd;
import static io.leanleaf.speaker.Routes.sentBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import io.leanleaf.speaker.evpn.Mark;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PullTest {
    private final Rig rig = new Rig();
    private final Remote puller = rig.establish(1, Remote.PULLS);
    private final Remote sender = rig.establish(2);

    @BeforeEach
    void fillTheTable() {
        sender.announce(sentBy(2), host(2, 1), host(2, 1, ip(201)), host(2, 2), multicast(2));
        sender.announce(sentBy(2, RED), host(7, 1));
        rig.settle();
    }

    @Test
    void anEmptyFilterMeansNothing() {
        assertThat(puller.received(Update.class)).isEmpty();
        puller.send(RouteRefresh.request(Family.EVPN));
        rig.settle();
        assertThat(puller.received(Update.class)).containsExactly(Update.endOfRib(Family.EVPN));
    }

    @Test
    void aPullGivesAllRoutesOfThatMacInThatVpnAndStaysASubscription() {
        puller.pull(pull(ADD, mac(1)), pull(ADD, mac(3)));
        rig.settle();
        assertThat(puller.routes())
                .containsExactlyInAnyOrder(host(2, 1).key(), host(2, 1, ip(201)).key());
        assertThat(puller.attributesOf(host(2, 1)).extendedCommunities())
                .isEqualTo(ExtendedCommunities.of(BLUE.bits(), ExtendedCommunities.CP_ORF));

        sender.withdraw(host(2, 1, ip(201)));
        sender.announce(sentBy(2), host(2, 3), host(2, 4));
        rig.settle();
        assertThat(puller.routes())
                .containsExactlyInAnyOrder(host(2, 1).key(), host(2, 3).key());

        puller.pull(pull(REMOVE, mac(1)));
        rig.settle();
        assertThat(puller.routes()).containsExactly(host(2, 3).key());

        puller.pull(CpOrfEntry.REMOVE_ALL);
        rig.settle();
        assertThat(puller.routes()).isEmpty();
    }

    @Test
    void deferredEntriesWaitForAnImmediateRefresh() {
        puller.send(RouteRefresh.pull(List.of(pull(ADD, mac(2))), true));
        rig.settle();
        assertThat(puller.received(Update.class)).isEmpty();
        puller.pull(pullAll(ADD, MulticastRoute.TYPE));
        rig.settle();
        assertThat(puller.routes()).containsExactlyInAnyOrder(host(2, 2).key(), multicast(2));
        assertThat(puller.messages).last().isEqualTo(Update.endOfRib(Family.EVPN));
    }

    @Test
    void theImportTargetIsAdded() {
        puller.pull(new CpOrfEntry(ADD, 1, 48, 48, BLUE, RED, MacIpRoute.TYPE, mac(2)));
        rig.settle();
        assertThat(puller.attributesOf(host(2, 2)).extendedCommunities().routeTargets())
                .containsExactly(BLUE, RED);
    }

    @Test
    void aShorterLengthPullsARange() {
        puller.pull(new CpOrfEntry(ADD, 1, 47, 48, BLUE, BLUE, MacIpRoute.TYPE, mac(3)));
        sender.announce(sentBy(2), host(2, 3), host(2, 4));
        rig.settle();
        assertThat(puller.routes())
                .containsExactlyInAnyOrder(host(2, 2).key(), host(2, 3).key());
    }

    @Test
    void rivalsComeUnaskedAndThoseThatWereFirstAreMarked() {
        puller.send(RouteRefresh.request(Family.EVPN));
        puller.announce(sentBy(1), host(1, 2), host(1, 8, ip(201)), host(1, 9));
        rig.settle();
        sender.announce(sentBy(2), host(2, 9));
        rig.settle();
        assertThat(puller.routes())
                .containsExactlyInAnyOrder(
                        host(2, 2).key(), host(2, 1, ip(201)).key(), host(2, 9).key());
        assertThat(puller.routes())
                .filteredOn(route -> !Mark.INCUMBENT.isOn(puller.attributesOf(route)))
                .containsExactly(host(2, 9).key());

        puller.withdraw(host(1, 2), host(1, 8, ip(201)), host(1, 9));
        rig.settle();
        assertThat(puller.routes()).isEmpty();
    }

    @Test
    void theRoutesOfASegmentComeToItsOtherPes() {
        Esi esi = Esi.ofAs(Rig.ASN, 1);
        MacIpRoute onSegment = new MacIpRoute(rd(2), esi, 0, mac(5), null, 100, MacIpRoute.NO_LABEL);
        sender.announce(sentBy(2), onSegment, perSegment(2, esi));
        puller.send(RouteRefresh.request(Family.EVPN));
        puller.announce(sentBy(1), new SegmentRoute(rd(1), esi, ip(1)));
        rig.settle();
        assertThat(puller.routes()).containsExactlyInAnyOrder(onSegment.key(), perSegment(2, esi));
    }
}
