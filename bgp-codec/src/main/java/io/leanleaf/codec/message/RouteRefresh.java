package io.leanleaf.codec.message;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RFC 2918, with the subtypes of RFC 7313 and the filters of RFC 5291.
 *
 * @param defer the filters are to take effect with a later refresh
 * @param problem why the whole message must be ignored (RFC 7543 §3)
 */
public record RouteRefresh(
        Family family,
        int subtype,
        boolean defer,
        List<OrfBlock> orfs,
        @Nullable String problem) implements BgpMessage {
    public static final int REQUEST = 0;
    public static final int BEGIN = 1;
    public static final int END = 2;

    public static RouteRefresh request(Family family) {
        return marker(family, REQUEST);
    }

    public static RouteRefresh marker(Family family, int subtype) {
        return new RouteRefresh(family, subtype, false, List.of(), null);
    }

    public static RouteRefresh pull(List<CpOrfEntry> entries, boolean defer) {
        return new RouteRefresh(
                Family.EVPN, REQUEST, defer, List.of(new OrfBlock.Covering(List.copyOf(entries))), null);
    }

    public List<CpOrfEntry> cpOrfEntries() {
        List<CpOrfEntry> all = new ArrayList<>();
        for (OrfBlock block : orfs) {
            if (block instanceof OrfBlock.Covering(List<CpOrfEntry> entries)) {
                all.addAll(entries);
            }
        }
        return all;
    }
}
