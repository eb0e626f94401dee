package io.leanleaf.dataplane.rules;

/** The names of our nftables counters. */
public final class Counters {
    public static final String ANSWERED = "answered";
    public static final String FLOODED = "flooded";
    public static final String LIMITED = "limited";
    public static final String RELAYED = "relayed";
    public static final String REFUSED = "refused";

    private Counters() {}
}
