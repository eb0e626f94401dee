package io.leanleaf.speaker;

import static io.leanleaf.speaker.Routes.BLUE;
import static io.leanleaf.speaker.Routes.RED;
import static io.leanleaf.speaker.Routes.host;
import static io.leanleaf.speaker.Routes.ip;
import static io.leanleaf.speaker.Routes.mac;
import static io.leanleaf.speaker.Routes.multicast;
import static io.leanleaf.speaker.Routes.pull;
import static io.leanleaf.speaker.Routes.pullAll;
import static io.leanleaf.speaker.Routes.sentBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.attribute.Communities;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.RouteRefresh;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever peers of all kinds say, and however late they read, each ends with what a plain model says it should hold. */
class ConvergenceTest {
    private static final int STEPS = 250;

    private enum Kind {
        PLAIN,
        NON_CLIENT,
        ADD_PATH,
        CONSTRAINED,
        PULLER
    }

    private record Said(Party party, EvpnRoute route, PathAttributes attributes) {}

    /** A peer, and all that it has standing with the reflector. */
    private static final class Party {
        final int number;
        final Kind kind;
        final Map<EvpnRoute, PathAttributes> routes = new HashMap<>();
        final Set<RouteTarget> memberships = new HashSet<>();
        final Set<MacAddress> pulledMacs = new HashSet<>();
        final Set<Integer> pulledTypes = new HashSet<>();
        Remote remote;

        Party(int number, Kind kind) {
            this.number = number;
            this.kind = kind;
        }
    }

    private final Rig rig = new Rig();
    private final List<Party> parties = List.of(
            new Party(1, Kind.PLAIN),
            new Party(2, Kind.PULLER),
            new Party(3, Kind.PULLER),
            new Party(4, Kind.ADD_PATH),
            new Party(5, Kind.CONSTRAINED),
            new Party(Rig.NON_CLIENT, Kind.NON_CLIENT),
            new Party(Rig.NON_CLIENT + 1, Kind.NON_CLIENT));
    private Random random;

    static IntStream seeds() { // 1494 changes a path while a stalled puller's wish for it is off.
        return IntStream.concat(IntStream.of(1494), IntStream.range(0, Integer.getInteger("leanleaf.seeds", 100)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyPeerEndsWithWhatTheModelSays(int seed) {
        random = new Random(seed);
        parties.forEach(this::connect);
        for (int step = 1; step <= STEPS; step++) {
            act(parties.get(random.nextInt(parties.size())));
            if (random.nextInt(3) == 0) {
                rig.settle();
            }
            if (step % 25 == 0) {
                parties.forEach(party -> party.remote.stalled = false);
                rig.settle();
                parties.forEach(this::check);
            }
        }
        parties.forEach(party -> party.remote.pipe.close());
        rig.settle();
        assertThat(rig.speaker.table().paths()).isZero();
        assertThat(rig.speaker.table().tombstones()).isZero();
    }

    private void connect(Party party) {
        party.remote = switch (party.kind) {
            case PLAIN, NON_CLIENT -> rig.establish(party.number);
            case ADD_PATH -> rig.establish(party.number, Remote.ADD_PATH);
            case CONSTRAINED -> rig.establish(party.number, Remote.RT_CONSTRAIN);
            case PULLER -> rig.establish(party.number, Remote.PULLS);
        };
        party.remote.send(RouteRefresh.request(Family.EVPN));
        Stream.of(party.routes.keySet(), party.memberships, party.pulledMacs, party.pulledTypes)
                .forEach(Set::clear);
    }

    private void act(Party party) {
        int dice = random.nextInt(100);
        if (dice < 40) {
            EvpnRoute route = anyRoute();
            PathAttributes.Builder attributes = sentBy(party.number, anyTarget())
                    .localPref(random.nextInt(3))
                    .communities(random.nextInt(12) == 0 ? List.of(Communities.NO_ADVERTISE) : List.of());
            party.routes.put(route.key(), attributes.build());
            party.remote.announce(attributes, route);
        } else if (dice < 65) {
            EvpnRoute route = anyRoute();
            party.routes.remove(route.key());
            party.remote.withdraw(route);
        } else if (dice < 88) {
            changeWishes(party);
        } else if (dice < 95) {
            stall(party.remote);
        } else if (dice < 98) {
            party.remote.send(RouteRefresh.request(Family.EVPN));
        } else {
            party.remote.pipe.close();
            connect(party);
        }
    }

    /** Fills the peer's window, so that the reflector has to hold back what follows. */
    private static void stall(Remote remote) {
        remote.stalled = !remote.stalled;
        while (remote.stalled && remote.pipe.other().isWritable()) {
            remote.pipe.other().send(Keepalive.INSTANCE);
        }
    }

    private void changeWishes(Party party) {
        if (party.kind == Kind.CONSTRAINED) {
            RouteTarget target = anyTarget();
            party.remote.setMember(target, toggle(party.memberships, target) == CpOrfEntry.Action.ADD);
        } else if (party.kind == Kind.PULLER && random.nextInt(3) == 0) {
            int type = random.nextBoolean() ? MacIpRoute.TYPE : MulticastRoute.TYPE;
            party.remote.pull(pullAll(toggle(party.pulledTypes, type), type));
        } else if (party.kind == Kind.PULLER) {
            MacAddress mac = mac(random.nextInt(3));
            party.remote.pull(pull(toggle(party.pulledMacs, mac), mac));
        }
    }

    private static <T> CpOrfEntry.Action toggle(Set<T> set, T member) {
        return !set.remove(member) && set.add(member) ? CpOrfEntry.Action.ADD : CpOrfEntry.Action.REMOVE;
    }

    private EvpnRoute anyRoute() {
        int pe = 1 + random.nextInt(2);
        return random.nextInt(5) == 0
                ? multicast(pe)
                : host(pe, random.nextInt(3), random.nextInt(3) == 0 ? ip(200) : null);
    }

    private RouteTarget anyTarget() {
        return random.nextInt(4) == 0 ? RED : BLUE;
    }

    private void check(Party party) {
        List<Said> all = parties.stream()
                .flatMap(from ->
                        from.routes.entrySet().stream().map(entry -> new Said(from, entry.getKey(), entry.getValue())))
                .toList();
        List<Said> best = all.stream()
                .filter(said ->
                        all.stream().noneMatch(other -> other.route().equals(said.route()) && beats(other, said)))
                .toList();
        List<String> expected = (party.kind == Kind.ADD_PATH ? all : best)
                .stream()
                        .filter(said -> mayPass(said, party) && isWanted(said, party, best))
                        .map(said -> describe(said.route(), said.attributes()))
                        .toList();
        assertThat(party.remote.held.entrySet().stream()
                        .map(entry -> describe(entry.getKey().route(), entry.getValue())))
                .as("%s %d", party.kind, party.number)
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    private static boolean beats(Said one, Said other) {
        long lead = one.attributes().localPref() - other.attributes().localPref();
        return lead > 0 || (lead == 0 && one.party().number < other.party().number);
    }

    private static boolean mayPass(Said said, Party to) {
        return said.party() != to
                && said.attributes().communities().isEmpty()
                && (said.party().kind != Kind.NON_CLIENT || to.kind != Kind.NON_CLIENT);
    }

    private static boolean isWanted(Said said, Party party, List<Said> best) {
        if (party.kind != Kind.PULLER) {
            return party.kind != Kind.CONSTRAINED || party.memberships.contains(targetOf(said.attributes()));
        }
        boolean pulled = party.pulledTypes.contains(said.route().type())
                || (said.route() instanceof MacIpRoute host && party.pulledMacs.contains(host.mac()));
        return (pulled && targetOf(said.attributes()).equals(BLUE))
                || best.stream().anyMatch(own -> own.party() == party && areRivals(own, said));
    }

    private static boolean areRivals(Said one, Said other) {
        return one.route() instanceof MacIpRoute a
                && other.route() instanceof MacIpRoute b
                && targetOf(one.attributes()).equals(targetOf(other.attributes()))
                && (a.mac().equals(b.mac()) || (a.ip() != null && a.ip().equals(b.ip())));
    }

    private static RouteTarget targetOf(PathAttributes attributes) {
        return attributes.extendedCommunities().routeTargets().getFirst();
    }

    private static String describe(EvpnRoute route, PathAttributes attributes) {
        String key = route instanceof MacIpRoute host ? host.mac() + " " + host.ip() : "multicast";
        return route.rd() + " " + key + " via " + attributes.nextHop() + " " + targetOf(attributes) + " "
                + attributes.localPref();
    }
}
