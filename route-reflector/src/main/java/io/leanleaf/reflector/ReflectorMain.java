package io.leanleaf.reflector;

import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.Kernel;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.dataplane.linux.Linux;
import io.leanleaf.service.Daemon;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Telemetry;
import io.leanleaf.service.runtime.LivePlatform;

/** {@code leanleaf reflector}. */
public final class ReflectorMain {
    private ReflectorMain() {}

    public static void main(String[] args) {
        Daemon.run(Role.REFLECTOR, ReflectorMain::start, args);
    }

    private static Node start(Settings settings, Telemetry telemetry) {
        Kernel<RelayPlane> kernel =
                settings.relay().enabled() ? LivePlatform.openKernel(settings, Linux::openRelay) : null;
        RelayPlane plane = kernel == null ? new NoRelay() : kernel.plane();
        Inherited inherited = kernel == null ? Inherited.NOTHING : kernel.inherited();
        Node node = LivePlatform.launch(
                Role.REFLECTOR,
                settings,
                telemetry,
                kernel,
                platform -> new Reflector(settings, platform, telemetry, plane, inherited));
        Warmup.start();
        return node;
    }
}
