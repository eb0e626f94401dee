package io.leanleaf.service.config;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The checked configuration of a daemon, with the defaults filled in. Components are named after their keys. */
public record Settings(
        long asn,
        IpAddress routerId,
        IpAddress vtep,
        Bgp bgp,
        Bfd bfd,
        Vxlan vxlan,
        Relay relay,
        MacTable macTable,
        Hosts hosts,
        Limits limits,
        java.nio.file.@Nullable Path stateDir,
        List<VpnSettings> vpns) {

    /**
     * Sessions. {@code clients} may connect to a reflector; {@code reflectors} are dialled by a PE, and by a reflector as
     * its non-client peers; {@code peers} are a reflector's other neighbours.
     */
    public record Bgp(
            IpAddress listenAddress,
            int port,
            List<IpPrefix> clients,
            List<Endpoint> reflectors,
            List<Peer> peers,
            IpAddress clusterId,
            Duration holdTime,
            Duration connectRetry,
            Duration sendHoldTime,
            boolean gracefulRestart,
            Duration restartTime,
            @Nullable Secret md5Key,
            int ttlSecurityHops) {}

    /** An address or DNS name to dial. Written {@code host}, {@code host:port} or {@code [v6]:port}. */
    public record Endpoint(String host, int port) {}

    /** A neighbour by address or prefix: eBGP if its AS is not ours. Only a single address is dialled. */
    public record Peer(IpPrefix address, int port, long asn, boolean client, boolean passive) {}

    public record Bfd(boolean enabled, Duration interval, int multiplier, boolean multihop) {}

    public record Vxlan(int port, int mtu, int logGroup) {}

    /** {@code onlyListedVpns} lets reflectors split the VPNs; {@code probeInterval} is a PE's, and zero turns it off. */
    public record Relay(
            boolean enabled, UnknownUnicast unknownUnicast, boolean onlyListedVpns, Duration probeInterval) {}

    public enum UnknownUnicast {
        FLOOD,
        DROP
    }

    public record MacTable(Mode mode, int limit, Duration idleTime, int missRate) {}

    public enum Mode {
        ON_DEMAND,
        CONVERSATIONAL,
        FULL
    }

    /** A PE's local hosts. Without {@code ageingTime} the bridge keeps its own. */
    public record Hosts(
            @Nullable Duration ageingTime,
            int neighborRate,
            int duplicateMoves,
            Duration duplicateWindow,
            Duration freezeTime,
            Duration electionWait) {}

    public record Limits(int clients, int routesPerPeer, int pullsPerPeer, int vpns, int addressesPerMac) {}
}
