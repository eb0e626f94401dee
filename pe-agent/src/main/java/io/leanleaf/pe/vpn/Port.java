package io.leanleaf.pe.vpn;

import io.leanleaf.codec.community.LargeCommunity;
import io.leanleaf.codec.evpn.Esi;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.speaker.evpn.Mark;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An access port that is on the VPN's bridge. */
public final class Port {
    private final String name;
    private final int number;

    // Kept by Ports.
    VpnSettings.@Nullable Port settings;
    Esi esi = Esi.ZERO;
    boolean forwarding;

    Port(String name, int number) {
        this.name = name;
        this.number = number;
    }

    public String name() {
        return name;
    }

    public int number() {
        return number;
    }

    /** Its customer's segment, or zero. */
    public Esi esi() {
        return esi;
    }

    /** The interface that carries its customer. */
    public @Nullable String carrier() {
        return settings == null ? null : settings.carrier();
    }

    /** It has carrier and is not blocked, so it can have hosts. */
    public boolean isForwarding() {
        return forwarding;
    }

    /** Where a host on it is, for the reflector. */
    public List<LargeCommunity> marks() {
        List<LargeCommunity> marks = new ArrayList<>(Mark.name(name));
        marks.addFirst(Mark.PORT.of(number));
        return marks;
    }
}
