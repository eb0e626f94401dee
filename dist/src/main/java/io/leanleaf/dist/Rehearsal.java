package io.leanleaf.dist;

import io.leanleaf.cli.Main;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.dataplane.RelayPlane;
import io.leanleaf.reflector.Reflector;
import io.leanleaf.service.Service;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.node.NodeFactory;
import io.leanleaf.service.runtime.LivePlatform;
import io.leanleaf.service.tools.Tools;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Starts a small fabric with no kernel, puts it through its work, and runs the commands against it. */
public final class Rehearsal {
    private static final List<String> PATHS = List.of(
            "/actuator/health/readiness", "/actuator/prometheus", "/api/v1/vpns", "/api/v1/routes", "/api/v1/macs");

    private Rehearsal() {}

    public static void main(String[] args) throws IOException, ClassNotFoundException {
        System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        int port = freePort();
        Service reflector = startReflector(port);
        new RouteDrill(port).run();
        new HostDrill(port).run();

        String url = "http://127.0.0.1:" + reflector.apiPort();
        for (String path : PATHS) {
            try (InputStream answer = URI.create(url + path)
                    .toURL()
                    .openConnection(Proxy.NO_PROXY)
                    .getInputStream()) {
                answer.transferTo(System.out);
            }
        }
        Tools.run(List.of("doctor", "--url", url), System.out, System.err);
        loadOwnClasses();
        // This ends the JVM.
        Main.main(new String[] {"show", "peers", "--url", url});
    }

    private static Service startReflector(int port) throws IOException {
        Path file = Files.writeString(Files.createTempFile("leanleaf", ".yaml"), """
                leanleaf:
                  asn: 65000
                  router-id: 192.0.2.101
                  bfd.enabled: false
                  bgp: { listen-address: 127.0.0.1, port: %d, clients: [127.0.0.0/8] }
                  vpns:
                    - { name: blue, vni: 100 }
                server.port: 0
                logging.level.root: error
                """.formatted(port));
        file.toFile().deleteOnExit();
        IdleKernel<RelayPlane> kernel = new IdleKernel<>(RelayPlane.class);
        NodeFactory factory = (settings, telemetry) -> LivePlatform.launch(
                Role.REFLECTOR,
                settings,
                telemetry,
                kernel,
                platform -> new Reflector(settings, platform, telemetry, kernel.plane(), Inherited.NOTHING));
        return Service.start(Role.REFLECTOR, factory, new Sources(file, Map.of(), Map.of(), Map.of()));
    }

    /** The data plane cannot run here, but its classes can be cached all the same. */
    private static void loadOwnClasses() throws IOException, ClassNotFoundException {
        for (String path : System.getProperty("java.class.path", "").split(File.pathSeparator, -1)) {
            try (java.util.jar.JarFile jar = new java.util.jar.JarFile(path)) {
                for (String name : jar.stream()
                        .map(java.util.zip.ZipEntry::getName)
                        .filter(Rehearsal::isOwnClass)
                        .toList()) {
                    Class.forName(
                            name.replace(".class", "").replace('/', '.'), false, Rehearsal.class.getClassLoader());
                }
            }
        }
    }

    /** MINA is optional, and not on the class path. */
    private static boolean isOwnClass(String entry) {
        return entry.startsWith("io/leanleaf/") && entry.endsWith(".class") && !entry.contains("/mina/");
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
