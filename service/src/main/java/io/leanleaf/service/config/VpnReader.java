package io.leanleaf.service.config;

import static io.leanleaf.service.config.Values.choice;
import static io.leanleaf.service.config.Values.integer;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.community.RouteTarget;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Reads the entries of {@code leanleaf.vpns}, and checks each against those before it. */
final class VpnReader {
    private final long asn;
    private final IpAddress vtep;

    /** The VPN that has each VNI, name, route target and port. */
    private final Map<String, String> owners = new HashMap<>();

    VpnReader(long asn, IpAddress vtep) {
        this.asn = asn;
        this.vtep = vtep;
    }

    VpnSettings read(Section in) {
        Optional<String> givenName = in.find("name", Values::label);
        Vni vni = new Vni(in.require("vni", integer(1, Vni.MAX)));
        String name = givenName.orElse("vni" + vni);
        RouteTarget target = in.find("route-target", RouteTarget::parse).orElseGet(() -> defaultTarget(in, vni));
        // Commands take a name or a VNI, so the two share one name space.
        claim(in, "vni", "the name or VNI " + vni, name);
        if (!name.equals(vni.toString())) {
            claim(in, "name", "the name or VNI " + name, name);
        }
        claim(in, "route-target", "the route target " + target, name);
        IpAddress defaultVia = in.find("default-via", this::underlayAddress).orElse(null);
        if (vtep.equals(defaultVia)) {
            throw in.error("default-via", vtep + " is this node's own VTEP");
        }
        Map<Long, VpnSettings.Port> customers = new HashMap<>();
        Set<Object> pinned = new HashSet<>();
        return new VpnSettings(
                name,
                vni,
                target,
                defaultVia,
                in.get("admission", "open", choice(VpnSettings.Admission.class)),
                in.get("ip-conflict", "new-wins", choice(VpnSettings.IpConflict.class)),
                in.get("macs-per-port", "131072", integer(1, 1 << 24)),
                in.sections("ports", port -> port(port, name, customers)),
                in.sections("pins", pin -> pin(pin, pinned)),
                in.get("pinned-only", "false", Values::flag),
                in.get("macs-per-pe", "0", integer(0, 1_000_000_000)));
    }

    /** As FRR derives it. */
    private RouteTarget defaultTarget(Section in, Vni vni) {
        if (asn > 0xffff && vni.value() > 0xffff) {
            throw in.error(
                    "route-target",
                    "AS " + asn + " and VNI " + vni + " do not fit in one route target; give one, such as 65000:"
                            + vni);
        }
        return RouteTarget.of(asn & 0xffff, vni.value());
    }

    private VpnSettings.Port port(Section in, String vpn, Map<Long, VpnSettings.Port> customers) {
        VpnSettings.Port port = new VpnSettings.Port(
                in.require("name", Values::deviceName),
                in.find("customer", text -> Values.number(text, 1, Values.MAX_UNSIGNED_INT))
                        .orElse(0L),
                in.find("interface", Values::deviceName).orElse(null),
                in.get("preference", "32767", integer(0, 0xffff)),
                in.get("preempt", "true", Values::flag));
        claim(in, "name", "the port " + port.name(), vpn);
        VpnSettings.Port first = port.customer() == 0 ? null : customers.putIfAbsent(port.customer(), port);
        if (first != null
                && (!Objects.equals(first.carrier(), port.carrier())
                        || first.preference() != port.preference()
                        || first.preempt() != port.preempt())) {
            throw in.error(
                    "customer",
                    "port " + first.name()
                            + " has the same customer, so the two need the same interface, preference and preempt");
        }
        return port;
    }

    private VpnSettings.Pin pin(Section in, Set<Object> pinned) {
        VpnSettings.Pin pin = new VpnSettings.Pin(
                in.require("mac", Values::hostMac),
                in.require("pe", Values::unicast),
                in.find("port", Values::deviceName).orElse(null),
                in.values("ips", Values::unicast));
        if (!pinned.add(pin.mac())) {
            throw in.error("mac", pin.mac() + " is pinned twice in this VPN");
        }
        for (IpAddress ip : pin.ips()) {
            if (!pinned.add(ip)) {
                throw in.error("ips", ip + " is pinned twice in this VPN");
            }
        }
        return pin;
    }

    private IpAddress underlayAddress(String text) {
        IpAddress address = Values.unicast(text);
        if (address.v6() != vtep.v6()) {
            throw new IllegalArgumentException(address + " and the VTEP " + vtep + " must both be IPv4 or both IPv6");
        }
        return address;
    }

    private void claim(Section in, String key, String thing, String vpn) {
        String owner = owners.putIfAbsent(thing, vpn);
        if (owner != null) {
            throw in.error(key, thing + " is used already, by VPN " + owner);
        }
    }
}
