package io.leanleaf.service.node;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of the API. In JSON, {@code carrier} is called {@code interface}. */
public final class Rows {
    private Rows() {}

    /** {@code state} is an RFC 4271 state in lower case, or {@code restarting}; {@code bfd} is up, down or off. */
    public record Peer(
            String address,
            long asn,
            @Nullable String routerId,
            String kind,
            String state,
            long uptimeSeconds,
            boolean onDemand,
            String bfd,
            int routes,
            int pulls,
            long bytesSent,
            @Nullable String lastError) {}

    /**
     * {@code forwarding} is {@code relay} or {@code reflect-only} on a reflector, and {@code default-route},
     * {@code default-via} or {@code flood} on a PE. {@code remoteMacs} are those in the kernel.
     */
    public record Vpn(
            String name,
            int vni,
            String routeTarget,
            String forwarding,
            List<String> defaultVia,
            int pes,
            int localMacs,
            int remoteMacs,
            @Nullable Integer limit,
            boolean drained,
            @Nullable String problem) {}

    /** {@code state} is local, installed, known (but not in the kernel), frozen, pending or refused. */
    public record Mac(
            String vpn,
            String mac,
            String state,
            String pe,
            @Nullable String port,
            @Nullable Long customer,
            @JsonProperty("interface") @Nullable String carrier,
            long sequence,
            boolean sticky,
            @Nullable String reason) {}

    /** {@code state} is local, remote, probing, conflict, frozen or refused. */
    public record Neighbor(
            String vpn,
            String ip,
            String mac,
            String state,
            String pe,
            @Nullable String port,
            @Nullable String reason) {}

    /** {@code peer} is {@code local} for our own routes; {@code status} is best, alternate, stale or refused. */
    public record Route(
            int type,
            String rd,
            @Nullable String mac,
            @Nullable String ip,
            @Nullable String esi,
            @Nullable Integer vni,
            String nextHop,
            List<String> routeTargets,
            long sequence,
            String peer,
            String status,
            @Nullable String reason) {}

    /** One customer at one PE. {@code state} is active, standby, down or drained. */
    public record Customer(
            String vpn,
            long customer,
            String pe,
            @JsonProperty("interface") @Nullable String carrier,
            String state,
            int preference,
            int macs,
            String esi) {}

    /** {@code since} is null where the node keeps no history. */
    public record Location(
            String vpn,
            String mac,
            String pe,
            @Nullable String port,
            @Nullable Long customer,
            List<String> addresses,
            @Nullable Instant since,
            List<Move> moves) {}

    public record Move(
            Instant time,
            String fromPe,
            @Nullable String fromPort,
            String toPe,
            @Nullable String toPort) {}

    public record Finding(String problem, String remedy) {}
}
