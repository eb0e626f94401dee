package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.KernelOptions;
import io.leanleaf.dataplane.netlink.Errno;
import io.leanleaf.dataplane.netlink.Failure;
import io.leanleaf.dataplane.rtnetlink.Link;
import io.leanleaf.dataplane.rtnetlink.Links;
import io.leanleaf.dataplane.rules.RelayRules;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes, adopts and mends the devices of VPNs. For the writer alone. */
public final class Devices {
    /**
     * The indexes of a VPN's devices; 0 for one that is missing.
     *
     * @param ownBridge whether we made the bridge
     * @param disturbed whether the tunnel was made or joined to the bridge just now
     */
    public record State(
            int bridge,
            boolean ownBridge,
            int tunnel,
            boolean disturbed,
            @Nullable String problem) {}

    private static final int ETHERNET_MTU = 1500;
    private static final int MAX_MTU = 65_000;
    /** Two devices on one port cannot have one VNI, so a probation device has this bit flipped in its own. */
    private static final int PROBATION_BIT = 0x80_0000;

    private final Links links;
    private final KernelOptions options;
    private final Ledger ledger;
    private final Set<Vni> working = new HashSet<>();
    private int underlayMtu;
    private boolean mended;

    Devices(Links links, KernelOptions options, Ledger ledger) {
        this.links = links;
        this.options = options;
        this.ledger = ledger;
    }

    public State ensure(Vni vni, Link.PortFlags flags, @Nullable Duration ageing) {
        mended = false;
        State state = attempt(vni, flags, ageing);
        if (state.problem() != null) {
            // Whoever disturbed the devices may have been in the middle of it.
            state = attempt(vni, flags, ageing);
        }
        if (state.problem() != null) {
            working.remove(vni);
            ledger.failed("VNI " + vni + ": " + state.problem());
        } else if (!working.add(vni) && mended) {
            ledger.repaired("the devices of VNI " + vni);
        }
        return state;
    }

    private State attempt(Vni vni, Link.PortFlags flags, @Nullable Duration ageing) {
        int bridgeIndex = 0;
        boolean ownBridge = false;
        try {
            Link bridge = bridge(vni);
            ownBridge = DeviceNames.isOurs(bridge);
            bridgeIndex = bridge.index();
            if (ageing != null && !ageing.equals(bridge.ageing())) {
                check(links.setAgeing(bridgeIndex, ageing), "set the ageing time of " + bridge.name());
            }
            setUp(bridge);
            Link tunnel = vxlan(DeviceNames.tunnel(vni), vni.value(), 0);
            boolean joining = tunnel.master() != bridgeIndex;
            if (joining) {
                mended = true;
                check(links.setMaster(tunnel.index(), bridgeIndex), "join " + tunnel.name() + " to " + bridge.name());
            }
            if (joining || !flags.equals(tunnel.port())) {
                check(links.setPortFlags(tunnel.index(), flags), "set the port flags of " + tunnel.name());
            }
            setUp(tunnel);
            return new State(bridgeIndex, ownBridge, tunnel.index(), joining, null);
        } catch (KernelException e) {
            return new State(bridgeIndex, ownBridge, 0, false, e.getMessage());
        }
    }

    /** Returns the index of the VPN's probation device, or throws. */
    public int ensureProbation(Vni vni) {
        Link link = vxlan(DeviceNames.probation(vni), vni.value() ^ PROBATION_BIT, RelayRules.UNCONFIRMED_PORT);
        setUp(link);
        return link.index();
    }

    /** Deletes those of the named devices that we made. */
    public void delete(Stream<String> names) {
        List<Link> ours = names.flatMap(name -> Stream.ofNullable(links.find(name)))
                .filter(DeviceNames::isOurs)
                .toList();
        check(links.delete(ours), "delete devices");
    }

    void remove(Collection<Vni> vnis) {
        vnis.forEach(working::remove);
        delete(vnis.stream()
                .flatMap(vni ->
                        Stream.of(DeviceNames.probation(vni), DeviceNames.tunnel(vni), DeviceNames.bridge(vni))));
    }

    private Link bridge(Vni vni) {
        String name = DeviceNames.bridge(vni);
        Link bridge = links.find(name);
        if (bridge == null) {
            // Without an address of its own, a bridge takes that of a port and changes it as ports come and go.
            long bits = 0x064c_0000_0000L | Integer.toUnsignedLong((options.vtep() + "/" + name).hashCode());
            check(links.addBridge(name, DeviceNames.ALIAS, new MacAddress(bits)), "make " + name);
            bridge = made(name);
        }
        if (!bridge.isBridge()) {
            throw new KernelException(name + " exists and is not a bridge");
        }
        return bridge;
    }

    private Link vxlan(String name, int id, int sourcePort) {
        Link link = links.find(name);
        if (link != null && !fits(link, id)) {
            if (!DeviceNames.isOurs(link)) {
                throw new KernelException(name + " exists and is not a VXLAN device with VNI " + id + ", local address "
                        + options.vtep() + " and UDP port " + options.vxlanPort());
            }
            check(links.delete(List.of(link)), "delete " + name);
            link = null;
        }
        if (link == null) {
            check(
                    links.addVxlan(name, DeviceNames.ALIAS, id, options.vtep(), options.vxlanPort(), sourcePort),
                    "make " + name);
            link = made(name);
        }
        if (link.vxlan().learning()) {
            check(links.stopLearning(link.index()), "turn off learning on " + name);
        }
        int mtu = mtu();
        if (link.mtu() > mtu || (link.mtu() < mtu && (DeviceNames.isOurs(link) || options.mtu() != 0))) {
            check(links.setMtu(link.index(), mtu), "set the MTU of " + name + " to " + mtu);
        }
        return link;
    }

    private boolean fits(Link link, int id) {
        Link.Vxlan vxlan = link.vxlan();
        return link.isVxlan()
                && vxlan.vni() == id
                && vxlan.port() == options.vxlanPort()
                && vxlan.v6() == options.vtep().v6()
                && (vxlan.local() == null || options.vtep().equals(vxlan.local()));
    }

    private int mtu() {
        if (options.mtu() != 0) {
            return options.mtu();
        }
        Link underlay = underlayMtu == 0 ? Underlay.link(links, options.vtep()) : null;
        if (underlay != null) {
            underlayMtu = Math.min(underlay.mtu(), MAX_MTU);
        }
        return (underlayMtu == 0 ? ETHERNET_MTU : underlayMtu)
                - Underlay.overhead(options.vtep().v6());
    }

    private void setUp(Link link) {
        if (link.isUp()) {
            return;
        }
        mended = true;
        Failure failure = links.setUp(link.index());
        if (failure != null && failure.errno() == Errno.EADDRINUSE) {
            throw new KernelException(
                    "cannot set " + link.name() + " up: something else holds UDP port " + options.vxlanPort());
        }
        check(failure, "set " + link.name() + " up");
    }

    private Link made(String name) {
        Link link = links.find(name);
        if (link == null) {
            throw new KernelException(name + " was deleted as soon as it was made");
        }
        return link;
    }

    private static void check(@Nullable Failure failure, String action) {
        if (failure != null) {
            throw new KernelException("cannot " + action + ": " + failure.reason());
        }
    }
}
