package io.leanleaf.dataplane.nft;

import java.util.List;

/** The fixed content of our table in one family. */
public record Table(Family family, List<String> counters, List<NftSet> sets, List<Chain> chains) {
    public static final String NAME = "leanleaf";
}
