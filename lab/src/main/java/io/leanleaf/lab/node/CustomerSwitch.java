package io.leanleaf.lab.node;

import io.leanleaf.lab.os.Namespace;

/** A customer's own learning bridge, without spanning tree. Its link to each PE is named after that PE. */
public final class CustomerSwitch implements Edge {
    private final Namespace namespace;

    public CustomerSwitch(Namespace namespace) {
        this.namespace = namespace;
        namespace.sysctl("ipv6/conf/default/disable_ipv6", 1);
        namespace.ip("link add switch type bridge mcast_snooping 0", "link set switch up");
    }

    /** The switch's name, which is also that of its port on each PE. */
    public String name() {
        return namespace.name();
    }

    @Override
    public Namespace namespace() {
        return namespace;
    }

    @Override
    public void attach(int vni, String port) {
        namespace.ip("link set dev " + port + " master switch up");
    }

    /** Takes the carrier from the link to a PE, or gives it back. */
    public void setUplink(Machine pe, boolean up) {
        namespace.ip("link set dev " + pe.name() + (up ? " up" : " down"));
    }
}
