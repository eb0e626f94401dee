package io.leanleaf.dataplane.linux;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.nft.Family;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Table;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.reconcile.Connection;
import io.leanleaf.dataplane.reconcile.DeviceNames;
import io.leanleaf.dataplane.rtnetlink.FdbBatch;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rtnetlink.NextHop;
import io.leanleaf.dataplane.rules.BridgeRules;
import io.leanleaf.dataplane.rules.RelayRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Removes all that a PE or a relay made, by the marks that it carries. */
final class Cleanup {
    private final Connection kernel;
    private final List<String> removed = new ArrayList<>();

    Cleanup(Connection kernel) {
        this.kernel = kernel;
    }

    List<String> run() {
        List<Link> links = kernel.links.all();
        Set<String> served = new HashSet<>();
        kernel.nftables.elements(
                RelayRules.TUNNELS, element -> served.add(element.key().nameAt(0)));
        links.stream()
                .filter(link -> link.isVxlan() && served.contains(link.name()) && !DeviceNames.isOurs(link))
                .forEach(this::emptyAdopted);
        List<Link> ours = links.stream().filter(DeviceNames::isOurs).toList();
        Failure failure = kernel.links.delete(ours);
        check(failure == null ? List.of() : List.of(failure), "devices");
        ours.forEach(link -> removed.add("device " + link.name()));
        deleteNextHops();
        Transaction transaction = kernel.nftables.begin();
        for (Family family : Family.values()) {
            if (kernel.nftables.hasTable(family)) {
                transaction.deleteTable(family);
                removed.add("nftables table " + family + " " + Table.NAME);
            }
        }
        transaction.commit();
        return removed;
    }

    private void emptyAdopted(Link tunnel) {
        Vni vni = new Vni(tunnel.vxlan().vni());
        FdbBatch deletions = new FdbBatch();
        Set<IpAddress> flooded = floodedTo(tunnel, vni);
        flooded.forEach(vtep -> deletions.deleteFlood(tunnel.index(), vtep, vni));
        FdbBatch.dump(kernel.route, tunnel.index(), entry -> {
            if (entry.isOurs() && !entry.isSelf()) {
                deletions.deleteInBridge(tunnel.index(), entry.mac());
            } else if (entry.isOurs() && (entry.mac() != 0 || entry.group() != 0)) {
                deletions.deleteRemote(tunnel.index(), entry.mac());
            }
        });
        check(deletions.write(kernel.route), "the entries of " + tunnel.name());
        removed.add(deletions.size() + " FDB entries of " + tunnel.name());
    }

    /** All destinations of an all-zero entry share its flags, so only our records tell ours from others'. */
    private Set<IpAddress> floodedTo(Link tunnel, Vni vni) {
        IpAddress family = tunnel.vxlan().v6() ? IpAddress.ANY_V6 : IpAddress.ANY_V4;
        Set<IpAddress> vteps = new HashSet<>();
        Map<NftSet, Key> records = Map.of(
                BridgeRules.floods(family), Key.name(tunnel.name()), new RelayRules(family, 0).members, Key.vni(vni));
        records.forEach((set, scope) -> kernel.nftables.elements(set, element -> {
            if (element.key().startsWith(scope)) {
                vteps.add(element.key().addressFrom(scope.length()));
            }
        }));
        return vteps;
    }

    private void deleteNextHops() {
        List<NextHop> ours = NextHop.all(kernel.route).stream()
                .filter(NextHop::isOurs)
                .sorted(Comparator.comparing(hop -> !hop.isGroup()))
                .toList();
        for (NextHop hop : ours) {
            check(kernel.route.execute(hop.delete()), "next hop " + hop.id());
            removed.add("next hop " + hop.id());
        }
    }

    private static void check(List<Failure> failures, String what) {
        if (!failures.isEmpty()) {
            throw new KernelException(
                    "cannot delete " + what + ": " + failures.getFirst().reason());
        }
    }
}
