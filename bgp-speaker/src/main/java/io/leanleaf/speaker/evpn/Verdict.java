package io.leanleaf.speaker.evpn;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.speaker.table.RouteTable;
import java.util.Arrays;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A reflector's word on a source. */
public enum Verdict {
    ADMITTED(0, "admitted"),
    PINNED_TO_ANOTHER_PE(1, "the MAC is pinned to another PE"),
    PINNED_TO_ANOTHER_PORT(2, "the MAC is pinned to another port"),
    NOT_PINNED(3, "only pinned MACs are admitted"),
    TOO_MANY_MACS(4, "the PE is at its limit of MACs"),
    IP_PINNED_TO_ANOTHER_MAC(5, "the IP is pinned to another MAC"),
    IP_NOT_PINNED(6, "the MAC is pinned to other IPs"),
    /** A code from a later release. */
    REFUSED(255, "refused by the reflector");

    private final int code;
    private final String reason;

    Verdict(int code, String reason) {
        this.code = code;
        this.reason = reason;
    }

    private static Verdict of(int code) {
        return Arrays.stream(values())
                .filter(verdict -> verdict.code == code)
                .findFirst()
                .orElse(REFUSED);
    }

    /** Null if the attributes are not those of a verdict. */
    public static @Nullable Verdict in(PathAttributes attributes) {
        OptionalInt code = Mark.VERDICT.valueIn(attributes);
        return code.isPresent() ? of(code.getAsInt()) : null;
    }

    /** The verdict that stands in the table for a claim, if any does. */
    public static @Nullable Verdict on(MacIpRoute claim, RouteTable table) {
        int row = table.bestOf(claim);
        return row == RouteTable.NONE ? null : in(table.announcement(row).attributes());
    }

    public int code() {
        return code;
    }

    public String reason() {
        return reason;
    }
}
