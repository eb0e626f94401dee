package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rtnetlink.Links;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the network below the tunnels allows. */
public final class Underlay {
    private Underlay() {}

    /** The octets that VXLAN adds to a tenant's IP packet. */
    public static int overhead(boolean v6) {
        return v6 ? 70 : 50;
    }

    /**
     * The link that has the VTEP's address, or null if none has. For an address on a loopback or dummy device, it is the
     * narrowest of the links that could carry its packets.
     */
    public static @Nullable Link link(Links links, IpAddress vtep) {
        List<Links.Address> addresses = links.addresses();
        Link holder = holders(links, addresses, address -> vtep.equals(address.address()))
                .findFirst()
                .orElse(null);
        if (holder == null || carries(holder)) {
            return holder;
        }
        return holders(links, addresses, Links.Address::global)
                .filter(link -> carries(link) && link.isUp() && !link.isVxlan() && !link.isBridge())
                .min(Comparator.comparingInt(Link::mtu))
                .orElse(holder);
    }

    private static boolean carries(Link link) {
        return !link.isLoopback() && !link.kind().equals("dummy");
    }

    private static Stream<Link> holders(Links links, List<Links.Address> addresses, Predicate<Links.Address> which) {
        return addresses.stream().filter(which).flatMap(address -> Stream.ofNullable(links.find(address.link())));
    }
}
