package io.leanleaf.codec;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Octets;
import io.leanleaf.codec.attribute.Aggregator;
import io.leanleaf.codec.attribute.AsPath;
import io.leanleaf.codec.attribute.Origin;
import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.attribute.Pmsi;
import io.leanleaf.codec.attribute.RawAttribute;
import io.leanleaf.codec.community.ExtendedCommunities;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.AutoDiscoveryRoute;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.codec.evpn.EvpnRoute;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.codec.evpn.MulticastRoute;
import io.leanleaf.codec.evpn.PrefixRoute;
import io.leanleaf.codec.evpn.RouteDistinguisher;
import io.leanleaf.codec.evpn.SegmentRoute;
import io.leanleaf.codec.evpn.UnknownRoute;
import io.leanleaf.codec.message.BgpMessage;
import io.leanleaf.codec.message.Capability;
import io.leanleaf.codec.message.CpOrfEntry;
import io.leanleaf.codec.message.Family;
import io.leanleaf.codec.message.Keepalive;
import io.leanleaf.codec.message.Nlri;
import io.leanleaf.codec.message.Notification;
import io.leanleaf.codec.message.Open;
import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Well-formed messages and their parts, drawn from a seed. */
final class Samples {
    private final Random random;

    Samples(long seed) {
        random = new Random(seed);
    }

    <T> List<T> list(int least, int most, Supplier<T> item) {
        return Stream.generate(item).limit(random.nextInt(least, most + 1)).toList();
    }

    CodecOptions options(int maxLength) {
        return new CodecOptions(flag(), flag(), maxLength, false);
    }

    BgpMessage message(CodecOptions options) {
        return switch (random.nextInt(8)) {
            case 0 ->
                new Open(
                        random.nextInt(1, 65_536),
                        random.nextInt(3, 65_536),
                        IpAddress.v4(random.nextInt() | 1),
                        list(0, 12, this::capability));
            case 1 -> new Notification(random.nextInt(256), random.nextInt(256), octets(300));
            case 2 -> RouteRefresh.pull(list(0, 100, this::entry), flag());
            case 3 -> flag() ? Keepalive.INSTANCE : Update.endOfRib(family());
            case 4 -> Update.announce(attributes(), list(1, 20, this::membership));
            default -> new Update(attributes(), routes(1, 10, options), routes(0, 10, options), null, List.of());
        };
    }

    List<Nlri> routes(int least, int most, CodecOptions options) {
        return list(least, most, () -> new Nlri.Evpn(route(), options.addPath() ? random.nextInt() : 0));
    }

    PathAttributes attributes() {
        return PathAttributes.builder()
                .nextHop(address(flag()))
                .origin(oneOf(Origin.values()))
                .asPath(new AsPath(list(
                        0,
                        3,
                        () -> new AsPath.Segment(
                                flag() ? AsPath.Kind.SET : AsPath.Kind.SEQUENCE, list(1, 40, this::asn)))))
                .med(flag() ? PathAttributes.ABSENT : random.nextLong(1L << 32))
                .localPref(flag() ? PathAttributes.ABSENT : random.nextLong(1L << 32))
                .aggregator(flag() ? null : new Aggregator(asn(), address(false)))
                .communities(list(0, 70, random::nextInt))
                .originatorId(flag() ? null : address(false))
                .clusterList(list(0, 3, () -> address(false)))
                .extendedCommunities(
                        ExtendedCommunities.of(random.longs(random.nextInt(40)).toArray()))
                .pmsi(flag() ? null : Pmsi.ingressReplication(label(), address(flag())))
                .largeCommunities(
                        list(0, 3, () -> new LargeCommunity(random.nextInt(), random.nextInt(), random.nextInt())))
                .others(list(0, 1, () -> new RawAttribute(oneOf(0x80, 0xc0, 0xe0), oneOf(11, 26, 255), octets(300))))
                .build();
    }

    private EvpnRoute route() {
        RouteDistinguisher rd = new RouteDistinguisher(random.nextLong());
        Esi esi = flag() ? Esi.ZERO : new Esi(random.nextInt(65_536), random.nextLong());
        int tag = random.nextInt();
        IpAddress ip = address(flag());
        return switch (random.nextInt(7)) {
            case 0 -> new AutoDiscoveryRoute(rd, esi, tag, label());
            case 1 -> new MulticastRoute(rd, tag, ip);
            case 2 -> new SegmentRoute(rd, esi, ip);
            case 3 ->
                new PrefixRoute(
                        rd, esi, tag, new IpPrefix(ip, random.nextInt(ip.length() * 8 + 1)), address(ip.v6()), label());
            case 4 -> new UnknownRoute(random.nextInt(6, 256), octets(58));
            default ->
                new MacIpRoute(
                        rd, esi, tag, mac(), flag() ? null : ip, label(), flag() ? MacIpRoute.NO_LABEL : label());
        };
    }

    private Nlri membership() {
        int bits = random.nextInt(33, 97);
        return new Nlri.Membership(bits, asn(), random.nextLong() << (96 - bits));
    }

    private CpOrfEntry entry() {
        CpOrfEntry.Action action = oneOf(CpOrfEntry.Action.values());
        if (action == CpOrfEntry.Action.REMOVE_ALL) {
            return CpOrfEntry.REMOVE_ALL;
        }
        int type = random.nextInt(1, 5);
        int max = type == 2 ? random.nextInt(49) : 0;
        return new CpOrfEntry(
                action,
                random.nextInt(),
                random.nextInt(max + 1),
                max,
                new RouteTarget(random.nextLong()),
                new RouteTarget(random.nextLong()),
                type,
                type == 2 ? mac() : MacAddress.ZERO);
    }

    private Capability capability() {
        return switch (random.nextInt(6)) {
            case 0 -> new Capability.Multiprotocol(family());
            case 1 -> new Capability.FourOctetAs(asn());
            case 2 ->
                new Capability.Orf(
                        list(0, 6, () -> new Capability.Orf.Support(family(), random.nextInt(256), flag(), flag())));
            case 3 ->
                new Capability.GracefulRestart(
                        flag(),
                        flag(),
                        random.nextInt(4096),
                        list(0, 4, () -> new Capability.GracefulRestart.Preserved(family(), flag())));
            case 4 -> new Capability.AddPath(list(0, 4, () -> new Capability.AddPath.Support(family(), flag(), true)));
            default -> new Capability.Unknown(random.nextInt(128, 256), octets(255));
        };
    }

    private Family family() {
        return oneOf(Family.EVPN, Family.RT_CONSTRAIN, Family.IPV4_UNICAST, new Family(65_535, 255));
    }

    private long asn() {
        return random.nextLong(1, flag() ? 1L << 16 : 1L << 32);
    }

    private IpAddress address(boolean v6) {
        return v6 ? IpAddress.v6(random.nextLong(), random.nextLong()) : IpAddress.v4(random.nextInt());
    }

    private MacAddress mac() {
        return new MacAddress(random.nextLong() >>> 16);
    }

    private int label() {
        return random.nextInt(1 << 24);
    }

    private Octets octets(int most) {
        byte[] bytes = new byte[random.nextInt(most + 1)];
        random.nextBytes(bytes);
        return Octets.of(bytes);
    }

    private boolean flag() {
        return random.nextBoolean();
    }

    @SafeVarargs
    private <T> T oneOf(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
