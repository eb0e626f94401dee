package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.GroupKey;
import io.leanleaf.dataplane.netlink.Errno;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.netlink.Netlink;
import io.leanleaf.dataplane.rtnetlink.NextHop;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;

/** Next-hop groups and their members. Statements come from any thread; the rest is for the writer. */
public final class Groups {
    /** Our ids are above those that people and routing daemons choose. */
    private static final int FIRST_ID = 0x4000_0000;

    private final Map<GroupKey, List<IpAddress>> wanted = new ConcurrentHashMap<>();
    private final Dirty<GroupKey> dirty = new Dirty<>();
    private final Map<Integer, NextHop> inKernel = new HashMap<>();
    private final Map<GroupKey, Integer> ids = new HashMap<>();
    private final Set<Integer> claimed = new HashSet<>();
    private final Netlink socket;
    private final Ledger ledger;
    private final Consumer<Set<GroupKey>> cameOrWent;

    Groups(Netlink socket, Ledger ledger, Consumer<Set<GroupKey>> cameOrWent) {
        this.socket = socket;
        this.ledger = ledger;
        this.cameOrWent = cameOrWent;
        read();
    }

    public void put(GroupKey key, Collection<IpAddress> vteps) {
        List<IpAddress> copy = List.copyOf(vteps);
        if (!copy.equals(wanted.put(key, copy))) {
            dirty.add(key);
        }
    }

    public void remove(GroupKey key) {
        wanted.remove(key);
        dirty.add(key);
    }

    void removeAll(Vni vni) {
        wanted.keySet().stream().filter(key -> key.vni().equals(vni)).forEach(this::remove);
    }

    /** The group's id, or 0 while the kernel does not have it. */
    public int idOf(GroupKey key) {
        int id = ids.getOrDefault(key, 0);
        return inKernel.containsKey(id) ? id : 0;
    }

    public void write() {
        Set<GroupKey> keys = dirty.take();
        if (keys.isEmpty()) {
            return;
        }
        Set<GroupKey> changed = new HashSet<>();
        for (GroupKey key : keys) {
            int before = idOf(key);
            List<IpAddress> vteps = wanted.get(key);
            if (!(vteps == null ? delete(key) : write(key, vteps))) {
                dirty.postpone(key);
            }
            if (idOf(key) != before) {
                changed.add(key);
            }
        }
        deleteUnusedMembers();
        cameOrWent.accept(changed);
    }

    /** Looks at the kernel again, after someone else changed a next hop. Returns whether one of ours was hit. */
    boolean recheck() {
        Map<Integer, NextHop> before = new HashMap<>(inKernel);
        read();
        if (before.values().stream().noneMatch(hop -> hop.isOurs() && !hop.equals(inKernel.get(hop.id())))) {
            return false;
        }
        ledger.repaired("a next-hop group");
        dirty.addAll(wanted.keySet());
        return true;
    }

    void retry() {
        dirty.retry();
    }

    /** @param inUse tells the inherited groups that must stay although nobody stated them */
    void sweep(IntPredicate inUse) {
        write();
        deleteAll(hop -> hop.isGroup() && !claimed.contains(hop.id()) && !inUse.test(hop.id()));
        deleteUnusedMembers();
    }

    private void read() {
        inKernel.clear();
        NextHop.all(socket).forEach(hop -> inKernel.put(hop.id(), hop));
    }

    private boolean write(GroupKey key, List<IpAddress> vteps) {
        Set<Integer> members = new TreeSet<>();
        for (IpAddress vtep : vteps) {
            int id = firstFree(vtep.toString(), hop -> vtep.equals(hop.vtep()));
            if (!put(NextHop.member(id, vtep))) {
                return false;
            }
            members.add(id);
        }
        int id = ids.computeIfAbsent(key, this::freeId);
        claimed.add(id);
        return put(NextHop.group(id, members));
    }

    private boolean delete(GroupKey key) {
        int id = ids.containsKey(key) ? ids.get(key) : freeId(key);
        NextHop group = inKernel.get(id);
        if (group != null && !delete(group)) {
            return false;
        }
        ids.remove(key);
        claimed.remove(id);
        return true;
    }

    private int freeId(GroupKey key) {
        return firstFree(key.vni() + "/" + key.name(), NextHop::isGroup);
    }

    /** Starts from a hash of the name, so that the next process finds the same id. */
    private int firstFree(String name, Predicate<NextHop> reusable) {
        CRC32C hash = new CRC32C();
        hash.update(name.getBytes(StandardCharsets.UTF_8));
        for (long candidate = hash.getValue(); ; candidate++) {
            int id = FIRST_ID | (int) (candidate % FIRST_ID);
            NextHop holder = inKernel.get(id);
            if (!claimed.contains(id) && (holder == null || (holder.isOurs() && reusable.test(holder)))) {
                return id;
            }
        }
    }

    private boolean put(NextHop hop) {
        if (hop.equals(inKernel.get(hop.id()))) {
            return true;
        }
        for (Failure failure : socket.execute(hop.put())) {
            ledger.refused("next hop " + hop.id(), failure);
            return false;
        }
        inKernel.put(hop.id(), hop);
        return true;
    }

    private boolean delete(NextHop hop) {
        for (Failure failure : socket.execute(hop.delete())) {
            if (failure.errno() != Errno.ENOENT) {
                ledger.refused("to delete next hop " + hop.id(), failure);
                return false;
            }
        }
        inKernel.remove(hop.id());
        return true;
    }

    private void deleteUnusedMembers() {
        Set<Integer> used = inKernel.values().stream()
                .flatMap(hop -> hop.members().stream())
                .collect(Collectors.toSet());
        deleteAll(hop -> !hop.isGroup() && !used.contains(hop.id()));
    }

    private void deleteAll(Predicate<NextHop> doomed) {
        inKernel.values().stream()
                .filter(NextHop::isOurs)
                .filter(doomed)
                .toList()
                .forEach(this::delete);
    }
}
