package io.leanleaf.dataplane.reconcile;

import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.rtnetlink.Links;

/** One thread's sockets for requests to the kernel. */
public final class Connection implements AutoCloseable {
    public final Netlink route = new Netlink(Netlink.ROUTE);
    public final Links links = new Links(route);
    public final Nftables nftables = new Nftables();

    @Override
    public void close() {
        route.close();
        nftables.close();
    }
}
