package io.leanleaf.service.config;

import static io.leanleaf.service.config.Values.choice;
import static io.leanleaf.service.config.Values.duration;
import static io.leanleaf.service.config.Values.durationOrZero;
import static io.leanleaf.service.config.Values.integer;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The keys below {@code leanleaf}, with their defaults and ranges. */
final class SettingsReader {
    private static final int MANY = 1_000_000_000;
    private static final Duration LEAST_SEND_HOLD_TIME = Duration.ofMinutes(8);

    private SettingsReader() {}

    static Settings read(Section in, SecretReader secrets) {
        long asn = in.require("asn", Values::asn);
        IpAddress routerId = in.require("router-id", Values::identifier);
        IpAddress vtep = in.find("vtep", Values::unicast).orElse(routerId);
        Settings.Limits limits = limits(in.section("limits"));
        List<VpnSettings> vpns = in.sections("vpns", new VpnReader(asn, vtep)::read);
        if (vpns.size() > limits.vpns()) {
            throw in.error("limits.vpns", "allows " + limits.vpns() + " VPNs, but " + vpns.size() + " are listed");
        }
        return new Settings(
                asn,
                routerId,
                vtep,
                bgp(in.section("bgp"), asn, routerId, vtep, secrets),
                bfd(in.section("bfd")),
                vxlan(in.section("vxlan")),
                relay(in.section("relay")),
                macTable(in.section("mac-table")),
                hosts(in.section("hosts")),
                limits,
                in.find("state-dir", Path::of).orElse(null),
                vpns);
    }

    private static Settings.Bgp bgp(Section in, long asn, IpAddress routerId, IpAddress vtep, SecretReader secrets) {
        int port = in.get("port", "179", Values::port);
        Duration holdTime = in.get("hold-time", "90s", durationOrZero("3s", "65535s"));
        Duration sendHoldTime = in.find("send-hold-time", duration("1s", "2d"))
                .orElse(Collections.max(List.of(LEAST_SEND_HOLD_TIME, holdTime.multipliedBy(2))));
        if (sendHoldTime.compareTo(holdTime) <= 0) {
            throw in.error("send-hold-time", "must be longer than hold-time, which is " + holdTime.toSeconds() + "s");
        }
        Set<IpPrefix> peers = new HashSet<>();
        return new Settings.Bgp(
                in.find("listen-address", IpAddress::parse).orElse(vtep.v6() ? IpAddress.ANY_V6 : IpAddress.ANY_V4),
                port,
                in.values("clients", IpPrefix::parse),
                in.values("reflectors", text -> Values.endpoint(text, port)).stream()
                        .distinct()
                        .toList(),
                in.sections("peers", peer -> peer(peer, asn, port, peers)),
                in.find("cluster-id", Values::identifier).orElse(routerId),
                holdTime,
                in.get("connect-retry", "1s", duration("10ms", "1h")),
                sendHoldTime,
                in.get("graceful-restart", "true", Values::flag),
                in.get("restart-time", "120s", duration("1s", "4095s")),
                secrets.read(in, "md5-key", SecretReader::md5Key),
                in.get("ttl-security-hops", "0", integer(0, 254)));
    }

    private static Settings.Peer peer(Section in, long ownAsn, int ownPort, Set<IpPrefix> seen) {
        Settings.Peer peer = new Settings.Peer(
                in.require("address", IpPrefix::parse),
                in.find("port", Values::port).orElse(ownPort),
                in.find("asn", Values::asn).orElse(ownAsn),
                in.get("client", "false", Values::flag),
                in.get("passive", "false", Values::flag));
        if (!seen.add(peer.address())) {
            throw in.error("address", peer.address() + " is listed twice");
        }
        if (peer.client() && peer.asn() != ownAsn) {
            throw in.error("client", "only a peer in our own AS " + ownAsn + " can be a client");
        }
        return peer;
    }

    private static Settings.Bfd bfd(Section in) {
        return new Settings.Bfd(
                in.get("enabled", "true", Values::flag),
                in.get("interval", "300ms", duration("10ms", "60s")),
                in.get("multiplier", "3", integer(1, 255)),
                in.get("multihop", "true", Values::flag));
    }

    private static Settings.Vxlan vxlan(Section in) {
        return new Settings.Vxlan(
                in.get("port", "4789", Values::port),
                in.get(
                        "mtu",
                        "0",
                        text -> text.equals("0") ? 0 : integer(68, 65485).apply(text)),
                in.get("log-group", "4789", integer(0, 0xffff)));
    }

    private static Settings.Relay relay(Section in) {
        return new Settings.Relay(
                in.get("enabled", "true", Values::flag),
                in.get("unknown-unicast", "flood", choice(Settings.UnknownUnicast.class)),
                in.get("only-listed-vpns", "false", Values::flag),
                in.get("probe-interval", "500ms", durationOrZero("10ms", "1h")));
    }

    private static Settings.MacTable macTable(Section in) {
        return new Settings.MacTable(
                in.get("mode", "on-demand", choice(Settings.Mode.class)),
                in.get("limit", "4096", integer(0, MANY)),
                in.get("idle-time", "5m", duration("1s", "7d")),
                in.get("miss-rate", "5000", integer(1, 1_000_000)));
    }

    private static Settings.Hosts hosts(Section in) {
        return new Settings.Hosts(
                in.find("ageing-time", duration("1s", "7d")).orElse(null),
                in.get("neighbor-rate", "2000", integer(1, 1_000_000)),
                in.get("duplicate-moves", "5", integer(2, 1_000_000)),
                in.get("duplicate-window", "180s", duration("1s", "1d")),
                in.get("freeze-time", "9m", duration("1s", "365d")),
                in.get("election-wait", "1s", duration("0s", "1m")));
    }

    private static Settings.Limits limits(Section in) {
        return new Settings.Limits(
                in.get("clients", "4096", integer(1, MANY)),
                in.get("routes-per-peer", "4000000", integer(1, MANY)),
                in.get("pulls-per-peer", "1000000", integer(0, MANY)),
                in.get("vpns", "4096", integer(1, 0xffff)),
                in.get("addresses-per-mac", "4096", integer(1, MANY)));
    }
}
