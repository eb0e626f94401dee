package io.leanleaf.dataplane.nft;

import java.util.Locale;

/** The families in which we keep a table. */
public enum Family {
    IP(2),
    IP6(10),
    NETDEV(5),
    BRIDGE(7);

    final int number;

    Family(int number) {
        this.number = number;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
