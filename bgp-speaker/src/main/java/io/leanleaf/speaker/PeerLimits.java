package io.leanleaf.speaker;

/** What one peer, or all of them, may take. */
public record PeerLimits(int clients, int routesPerPeer, int pullsPerPeer) {
    public enum Kind {
        CLIENTS,
        ROUTES_PER_PEER,
        PULLS_PER_PEER,
        /** Withdrawals that a peer has not read. */
        BACKLOG
    }
}
