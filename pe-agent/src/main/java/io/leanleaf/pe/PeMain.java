package io.leanleaf.pe;

import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.linux.Linux;
import io.leanleaf.service.Daemon;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.LivePlatform;

/** {@code leanleaf pe}. */
public final class PeMain {
    private PeMain() {}

    public static void main(String[] args) {
        Daemon.run(Role.PE, PeMain::start, args);
    }

    public static Node start(Settings settings, Telemetry telemetry) {
        Kernel<EdgePlane> kernel = LivePlatform.openKernel(settings, Linux::openEdge);
        return LivePlatform.launch(
                Role.PE,
                settings,
                telemetry,
                kernel,
                platform -> new Pe(settings, platform, telemetry, kernel.plane(), kernel.inherited()));
    }
}
