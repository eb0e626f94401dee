package io.leanleaf.pe.host;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.pe.vpn.Port;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The hosts of a port during one spell of forwarding. Closing it takes them all away in one step. */
final class Roster {
    final Port port;
    final Esi esi;
    final List<LargeCommunity> marks;
    final LinkedHashSet<Host> hosts = new LinkedHashSet<>();
    boolean open = true;

    /** Those of a MAC that has never moved, which nearly all share. */
    @Nullable
    PathAttributes plainAttributes;

    Roster(Port port) {
        this.port = port;
        this.esi = port.esi();
        this.marks = port.marks();
    }
}
