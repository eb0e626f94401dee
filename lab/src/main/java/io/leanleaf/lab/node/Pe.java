package io.leanleaf.lab.node;

import io.leanleaf.lab.os.Wait;
import java.util.Map;

/** A PE of ours. */
public final class Pe extends Daemon implements Edge {
    public Pe(Site site) {
        super(site, "pe");
    }

    /** Lists the port in the configuration. A running agent reloads, and has joined the port on return. */
    @Override
    public void attach(int vni, String port) {
        if (!config().vpn(vni).hasPort(port)) {
            config().vpn(vni).port(port, Map.of());
        }
        if (isRunning()) {
            reload();
            Wait.until(
                    port + " is a port of " + this,
                    () -> link(port).has("master")
                            && link(port).path("flags").toString().contains("\"UP\""));
        }
    }
}
