package io.leanleaf.speaker;

import static io.leanleaf.speaker.Routes.host;
import static io.leanleaf.speaker.Routes.ip;
import static io.leanleaf.speaker.Routes.sentBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Update;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GracefulRestartTest {
    private final Rig rig = new Rig();
    private final Remote observer = rig.establish(1);
    private final Remote peer = rig.establish(2, Remote.restarts(true));

    @BeforeEach
    void announce() {
        peer.announce(sentBy(2), host(2, 1), host(2, 2));
        peer.send(Update.endOfRib(Family.EVPN));
        rig.settle();
        observer.messages.clear();
    }

    @Test
    void othersHearOnlyOfWhatDidNotComeBack() {
        peer.pipe.close();
        rig.pass(Duration.ofSeconds(10));
        Remote back = rig.establish(2, Remote.restarts(true));
        back.announce(sentBy(2), host(2, 1));
        rig.settle();
        assertThat(observer.messages).isEmpty();
        back.send(Update.endOfRib(Family.EVPN));
        rig.settle();
        assertThat(observer.messages).containsExactly(Update.withdraw(List.of(new Nlri.Evpn(host(2, 2), 0))));
    }

    @Test
    void routesGoAtTheRestartTime() {
        peer.pipe.close();
        rig.pass(Duration.ofSeconds(119), observer);
        assertThat(observer.routes()).hasSize(2);
        rig.pass(Duration.ofSeconds(1), observer);
        assertThat(observer.routes()).isEmpty();
        assertThat(rig.speaker.peer(ip(2))).isNull();
    }

    @Test
    void routesGoWhenThePeerReturnsWithoutItsForwardingState() {
        peer.pipe.close();
        rig.establish(2, Remote.restarts(false));
        assertThat(observer.routes()).isEmpty();
    }

    @Test
    void aSecondOpenIsARestart() {
        Remote back = rig.establish(2, Remote.restarts(true));
        assertThat(peer.pipe.isClosed()).isTrue();
        assertThat(back.farewell()).isEmpty();
        assertThat(observer.routes()).hasSize(2);
    }

    @Test
    void aNotificationIsGracefulUnlessItIsAHardReset() {
        peer.send(Notification.shutdown("upgrade"));
        rig.settle();
        assertThat(observer.routes()).hasSize(2);
        rig.establish(2, Remote.restarts(true))
                .send(Notification.shutdown("for good").asHardReset());
        rig.settle();
        assertThat(observer.routes()).isEmpty();
    }

    @Test
    void silenceIsAFailure() {
        rig.pass(Duration.ofSeconds(90), observer);
        assertThat(observer.routes()).isEmpty();
        assertThat(peer.farewell()).isEqualTo("hold timer expired as a hard reset");
    }

    @Test
    void soIsBfdGoingDown() {
        rig.speaker.pathFailed(ip(2));
        rig.settle();
        assertThat(observer.routes()).isEmpty();
        assertThat(peer.farewell()).isEqualTo("cease (BFD down) as a hard reset");
    }

    @Test
    void ourOwnShutdownLooksLikeARestart() {
        rig.speaker.shutdown();
        rig.settle();
        assertThat(peer.pipe.isClosed()).isTrue();
        assertThat(peer.farewell()).isEmpty();
    }
}
