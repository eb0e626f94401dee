package io.leanleaf.service.node;

import java.util.List;

/** Every metric of ours. A label written {@code name=a|b} has only those values. */
public enum Metric {
    SESSIONS(Type.GAUGE, "bgp.sessions", "BGP sessions", "state=established|restarting|down"),
    SESSION_DROPS(Type.COUNTER, "bgp.session.drops", "Established sessions that ended"),
    ROUTES(Type.GAUGE, "bgp.routes", "Paths in the route table"),
    BYTES_SENT(Type.COUNTER, "bgp.sent.bytes", "Octets of UPDATE messages sent"),
    MALFORMED_UPDATES(Type.COUNTER, "bgp.malformed.updates", "UPDATE messages with an error that the session survived"),
    SUBSCRIPTIONS(Type.GAUGE, "subscriptions", "Standing pulls that a reflector serves"),
    PULLS_SERVED(Type.COUNTER, "pulls.served", "Pulls that a reflector received"),
    FABRIC_MACS(Type.GAUGE, "fabric.macs", "MACs of a VPN that a reflector relays", "vpn"),
    LOCAL_MACS(Type.GAUGE, "local.macs", "MACs on a PE's access ports", "vpn"),
    REMOTE_MACS(Type.GAUGE, "remote.macs", "Remote MACs in a PE's kernel", "vpn"),
    MAC_LIMIT(Type.GAUGE, "remote.macs.limit", "Most remote MACs that a PE's cache holds", "vpn"),
    RELAYS(Type.GAUGE, "relays", "Relays or configured defaults that a PE uses", "vpn"),
    MISSES(Type.COUNTER, "misses", "Unknown destinations that a PE's hosts sent to", "vpn"),
    NEW_SOURCES(Type.COUNTER, "new.sources", "New pairs of MAC and port", "vpn"),
    PULLS(Type.COUNTER, "pulls", "Pulls by a PE", "vpn", "result=answered|unanswered|skipped"),
    PULL_LATENCY(Type.TIMER, "pull.latency", "From the report of a miss to its route"),
    EVICTIONS(Type.COUNTER, "evictions", "MACs that left a PE's cache", "vpn", "reason=idle|limit"),
    RELAYED_PACKETS(Type.COUNTER, "relayed.packets", "Frames that reached the relay"),
    RELAYED_BYTES(Type.COUNTER, "relayed.bytes", "Octets that reached the relay"),
    RELAY_REFUSED(Type.COUNTER, "relay.refused.packets", "Frames that the relay dropped for their VTEP or source"),
    RELAY_FAILURES(Type.COUNTER, "relay.failures", "Times that a PE left a relay that did not forward", "vpn"),
    ADDRESS_REQUESTS(
            Type.COUNTER, "address.requests", "ARP requests and neighbour solicitations", "result=answered|flooded"),
    IGNORED_FRAMES(
            Type.COUNTER, "neighbor.frames.ignored", "ARP and ND frames not learnt from", "reason=malformed|rate"),
    MOVES(Type.COUNTER, "moves", "MACs and IPs that moved to this PE or within it", "vpn", "kind=mac|ip"),
    CONFLICTS(
            Type.COUNTER,
            "conflicts",
            "IPs that two hosts answer for, and claims to a static MAC",
            "vpn",
            "kind=ip|sticky"),
    FROZEN(Type.GAUGE, "frozen", "MACs and IPs that are frozen for moving too often", "vpn"),
    WITHDRAWALS(Type.COUNTER, "withdrawals", "Withdrawals by a PE", "vpn", "kind=mac|customer|interface|all"),
    CUSTOMERS(Type.GAUGE, "customers", "Customers on a PE", "vpn", "state=active|standby|down|drained"),
    DRAINS(Type.GAUGE, "drains", "Drains that the operator has in force", "vpn"),
    REFUSED(Type.GAUGE, "refused", "Sources and routes that policy refuses at present", "vpn"),
    PENDING_SOURCES(Type.GAUGE, "pending.sources", "Sources that wait for a reflector's word", "vpn"),
    ADMISSION_LATENCY(Type.TIMER, "admission.latency", "From the report of a source to its admission"),
    NETLINK_ERRORS(Type.COUNTER, "netlink.errors", "Requests that the kernel refused"),
    NETLINK_OVERRUNS(Type.COUNTER, "netlink.overruns", "Times that kernel events were lost"),
    KERNEL_REPAIRS(Type.COUNTER, "kernel.repairs", "Things of ours that were put back in the kernel"),
    KERNEL_BACKLOG(Type.GAUGE, "kernel.backlog", "Changes not yet written to the kernel"),
    LIMITS_HIT(
            Type.COUNTER,
            "limits.hit",
            "Times that a limit refused something",
            "limit=clients|routes-per-peer|pulls-per-peer|vpns|macs-per-port|macs-per-pe|addresses-per-mac|backlog"),
    RELOADS(Type.COUNTER, "config.reloads", "Reloads of the configuration", "result=applied|refused");

    public enum Type {
        COUNTER,
        GAUGE,
        TIMER
    }

    private final Type type;
    private final String meterName;
    private final String help;
    private final String labels;

    Metric(Type type, String name, String help, String... labels) {
        this.type = type;
        this.meterName = "leanleaf." + name;
        this.help = help;
        this.labels = String.join(" ", labels);
    }

    public Type type() {
        return type;
    }

    public String meterName() {
        return meterName;
    }

    public String help() {
        return help;
    }

    public List<String> labels() {
        return labels.isEmpty() ? List.of() : List.of(labels.split(" "));
    }
}
