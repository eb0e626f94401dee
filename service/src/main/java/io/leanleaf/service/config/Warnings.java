package io.leanleaf.service.config;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is allowed in a configuration, but unlikely to be meant. */
public final class Warnings {
    private Warnings() {}

    /** Without a role, only those that hold for both daemons. */
    public static List<String> of(Configuration configuration, @Nullable Role role) {
        List<String> warnings = new ArrayList<>();
        if (configuration.spring().keySet().stream().anyMatch(key -> key.startsWith("management."))) {
            warnings.add("management.* has no effect: health and metrics are always served with the API");
        }
        if (role == Role.PE) {
            ofPe(configuration.settings(), warnings);
        } else if (role == Role.REFLECTOR) {
            ofReflector(configuration.settings(), warnings);
        }
        return warnings;
    }

    private static void ofPe(Settings settings, List<String> warnings) {
        Settings.Bgp bgp = settings.bgp();
        if (bgp.reflectors().isEmpty() && settings.vpns().stream().allMatch(vpn -> vpn.defaultVia() == null)) {
            warnings.add("leanleaf.bgp.reflectors is empty, so this PE reaches no other");
        }
        if (!bgp.clients().isEmpty() || !bgp.peers().isEmpty()) {
            warnings.add("leanleaf.bgp.clients and peers have no effect on a PE");
        }
        if (settings.vpns().stream()
                .anyMatch(vpn -> !vpn.pins().isEmpty() || vpn.pinnedOnly() || vpn.macsPerPe() > 0)) {
            warnings.add("pins, pinned-only and macs-per-pe have no effect on a PE: the reflector enforces them");
        }
    }

    private static void ofReflector(Settings settings, List<String> warnings) {
        if (settings.bgp().clients().isEmpty() && settings.bgp().peers().isEmpty()) {
            warnings.add("leanleaf.bgp.clients is empty, so no PE may connect");
        }
        if (settings.vpns().stream()
                .anyMatch(vpn -> !vpn.ports().isEmpty()
                        || vpn.defaultVia() != null
                        || vpn.admission() != VpnSettings.Admission.OPEN)) {
            warnings.add("ports, default-via and admission have no effect on a reflector");
        }
    }
}
