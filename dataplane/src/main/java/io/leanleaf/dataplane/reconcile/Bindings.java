package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.Binding;
import io.leanleaf.dataplane.nft.Field;
import io.leanleaf.dataplane.nft.Key;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.rules.AddressRequests;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The addresses that the kernel answers ARP and NS for. */
public final class Bindings implements BulkTable {
    private static final long ROUTER = 1L << 48;

    /** One VPN's owners: a MAC and the router flag in a long, or 0 for none. */
    private static final class Owners {
        final Int2LongOpenHashMap v4 = new Int2LongOpenHashMap();
        final Object2LongOpenHashMap<IpAddress> v6 = new Object2LongOpenHashMap<>();

        long get(IpAddress ip) {
            return ip.v6() ? v6.getLong(ip) : v4.get(ip.v4Bits());
        }

        long put(IpAddress ip, long owner) {
            return ip.v6() ? v6.put(ip, owner) : v4.put(ip.v4Bits(), owner);
        }

        long remove(IpAddress ip) {
            return ip.v6() ? v6.removeLong(ip) : v4.remove(ip.v4Bits());
        }

        List<IpAddress> addresses() {
            return Stream.concat(v4.keySet().intStream().mapToObj(IpAddress::v4), v6.keySet().stream())
                    .toList();
        }
    }

    private final Map<Vni, Owners> wanted = new HashMap<>();
    private final Backlog<Vni, IpAddress> backlog = new Backlog<>(ObjectLinkedOpenHashSet::new);
    private final AddressRequests sets;
    private final Nftables nftables;
    private final Ledger ledger;

    Bindings(AddressRequests sets, Nftables nftables, Ledger ledger) {
        this.sets = sets;
        this.nftables = nftables;
        this.ledger = ledger;
    }

    synchronized void put(Vni vni, Binding binding) {
        long owner = binding.mac().bits() | (binding.router() ? ROUTER : 0);
        if (wanted.computeIfAbsent(vni, _ -> new Owners()).put(binding.ip(), owner) != owner) {
            backlog.add(vni, binding.ip());
        }
    }

    synchronized void remove(Vni vni, IpAddress ip) {
        Owners owners = wanted.get(vni);
        if (owners != null) {
            owners.remove(ip);
        }
        backlog.add(vni, ip);
    }

    synchronized void removeAll(Vni vni) {
        Owners owners = wanted.remove(vni);
        if (owners != null) {
            backlog.addAll(vni, owners.addresses());
        }
    }

    @Override
    public synchronized void rewrite() {
        wanted.forEach((vni, owners) -> backlog.addAll(vni, owners.addresses()));
    }

    @Override
    public Backlog<?, ?> backlog() {
        return backlog;
    }

    @Override
    public boolean writeSlice() {
        Backlog.Slice<Vni, IpAddress> slice = backlog.take();
        if (slice == null) {
            return false;
        }
        Vni vni = slice.scope();
        Key scope = byMark() ? Key.mark(vni.value()) : Key.name(DeviceNames.tunnel(vni));
        Transaction transaction = nftables.begin();
        for (IpAddress ip : slice.keys()) {
            transaction.unit(failure -> {
                ledger.refused("the binding of " + ip + " in VNI " + vni, failure);
                backlog.postpone(vni, ip);
            });
            long owner = ownerOf(vni, ip);
            NftSet map = ip.v6() ? sets.ipv6() : sets.ipv4();
            if (owner == 0) {
                transaction.remove(map, scope.and(ip));
            } else {
                transaction.put(map, scope.and(ip), Key.EMPTY.and(new MacAddress(owner & ~ROUTER)));
            }
            if (ip.v6()) {
                transaction.include(sets.routers(), scope.and(ip), (owner & ROUTER) != 0);
            }
        }
        transaction.commit();
        return true;
    }

    @Override
    public boolean sweep(Connection own) {
        Map<Vni, List<IpAddress>> stale = new HashMap<>();
        read(own.nftables, (vni, binding) -> {
            if (ownerOf(vni, binding.ip()) == 0) {
                stale.computeIfAbsent(vni, _ -> new ArrayList<>()).add(binding.ip());
            }
        });
        stale.forEach(backlog::addAll);
        return !stale.isEmpty();
    }

    /** Passes on each binding that the kernel has. */
    public void read(Nftables from, BiConsumer<Vni, Binding> each) {
        Set<Key> routers = new HashSet<>();
        from.elements(sets.routers(), element -> routers.add(element.key()));
        for (NftSet map : List.of(sets.ipv4(), sets.ipv6())) {
            from.elements(map, element -> {
                Key key = element.key();
                Vni vni = byMark() ? new Vni(key.markAt(0) & Vni.MAX) : DeviceNames.vniOf(key.nameAt(0));
                if (vni != null) {
                    IpAddress ip = key.addressFrom(sets.scope().length());
                    each.accept(vni, new Binding(ip, element.value().macAt(0), routers.contains(key)));
                }
            });
        }
    }

    private boolean byMark() {
        return sets.scope().equals(Field.MARK);
    }

    private synchronized long ownerOf(Vni vni, IpAddress ip) {
        Owners owners = wanted.get(vni);
        return owners == null ? 0 : owners.get(ip);
    }
}
