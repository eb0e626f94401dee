package io.leanleaf.lab.bench;

import java.util.Locale;

/** Whose software a run measures. */
enum Peer {
    LEANLEAF,
    FRR,
    GOBGP,
    /** The baseline, which only copies bytes. */
    COPY;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
