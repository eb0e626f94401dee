package io.leanleaf.dataplane.watch;

import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.netlink.SocketFilter;
import io.leanleaf.dataplane.nft.LoggedFrame;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.rtnetlink.FdbEntry;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rtnetlink.NextHop;
import java.util.List;

/** The reader's sockets. Each kind of notification has its own, so that a flood of one kind cannot push out another. */
public final class Subscriptions implements AutoCloseable {
    private static final int SMALL_BUFFER = 2 << 20;
    private static final int FDB_BUFFER = 16 << 20;

    final Netlink requests = new Netlink(Netlink.ROUTE, SMALL_BUFFER);
    final Netlink links = new Netlink(Netlink.ROUTE, SMALL_BUFFER);
    final Netlink entries = new Netlink(Netlink.ROUTE, FDB_BUFFER);
    final Netlink nextHops = new Netlink(Netlink.ROUTE, SMALL_BUFFER);
    final Netlink rules = new Netlink(Netlink.NETFILTER, SMALL_BUFFER);
    final Netlink frames = new Netlink(Netlink.NETFILTER, FDB_BUFFER);

    /** Subscribes to all that the writer did not cause itself. */
    public void subscribe(Connection writer) {
        links.subscribe(Link.NOTIFICATIONS, new SocketFilter());
        entries.subscribe(FdbEntry.NOTIFICATIONS, FdbEntry.withoutEchoes());
        nextHops.subscribe(NextHop.NOTIFICATIONS, new SocketFilter().dropFrom(writer.route.port()));
        // Port 0 is the kernel, which drops the chains of a device that goes.
        rules.subscribe(
                Nftables.NOTIFICATIONS,
                new SocketFilter().dropFrom(writer.nftables.port()).dropFrom(0));
    }

    public void listenToLog(int group) {
        LoggedFrame.listen(frames, group);
    }

    List<Netlink> notifying() {
        return List.of(links, entries, nextHops, rules, frames);
    }

    @Override
    public void close() {
        requests.close();
        notifying().forEach(Netlink::close);
    }
}
