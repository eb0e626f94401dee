package io.leanleaf.dataplane.reconcile;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.rtnetlink.Link;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names of a VPN's devices. */
public final class DeviceNames {
    /** Marks the devices that we made, and may therefore delete. */
    public static final String ALIAS = "leanleaf";

    private static final Pattern NAME = Pattern.compile("(?:br|vx|vr)([1-9][0-9]{0,7})");

    private DeviceNames() {}

    public static String bridge(Vni vni) {
        return "br" + vni.value();
    }

    public static String tunnel(Vni vni) {
        return "vx" + vni.value();
    }

    /** The device that takes a PE's unconfirmed frames to a relay. */
    public static String probation(Vni vni) {
        return "vr" + vni.value();
    }

    /** The VPN that would have a device of this name, if any. */
    public static @Nullable Vni vniOf(String device) {
        Matcher matcher = NAME.matcher(device);
        int value = matcher.matches() ? Integer.parseInt(matcher.group(1)) : 0;
        return value == 0 || value > Vni.MAX ? null : new Vni(value);
    }

    public static boolean isOurs(Link link) {
        return link.alias().equals(ALIAS) && vniOf(link.name()) != null;
    }
}
