package io.leanleaf.cli;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/** The tables of {@code show}, and their columns. */
enum Listing {
    PEERS,
    VPNS,
    MACS,
    NEIGHBORS,
    ROUTES,
    CUSTOMERS;

    static Listing named(String name) {
        return Arrays.stream(values())
                .filter(listing -> listing.path().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new Failure(
                        Exit.USAGE, "there is no table '" + name + "': choose from " + String.join(", ", new Names())));
    }

    String path() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<Column> columns() {
        return switch (this) {
            case PEERS ->
                Column.of(
                        "address asn routerId kind state uptimeSeconds onDemand bfd routes pulls bytesSent lastError");
            case VPNS ->
                Column.of("name vni routeTarget forwarding defaultVia pes localMacs remoteMacs limit drained problem");
            case MACS -> Column.of("vpn mac state pe port customer interface sequence sticky reason");
            case NEIGHBORS -> Column.of("vpn ip mac state pe port reason");
            case ROUTES -> Column.of("type rd mac ip esi vni nextHop routeTargets sequence peer status reason");
            case CUSTOMERS -> Column.of("vpn customer pe interface state preference macs esi");
        };
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Arrays.stream(values()).map(Listing::path).iterator();
        }
    }
}
