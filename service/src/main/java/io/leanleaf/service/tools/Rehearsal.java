package io.leanleaf.service.tools;

import io.leanleaf.service.Service;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Settings;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.NodeFactory;
import io.leanleaf.service.node.Telemetry;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;

/**
 * The run from which the JVM makes its start-up cache: a plain reflector on free ports of loopback, and the commands against
 * it. It needs no privilege and leaves the kernel alone. The reflector and the command line are modules above this one, so
 * they are found by name.
 */
public final class Rehearsal {
    private Rehearsal() {}

    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        Path file = Files.writeString(Files.createTempFile("leanleaf", ".yaml"), configuration());
        System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        String url;
        try {
            Service service =
                    Service.start(Role.REFLECTOR, reflector(), new Sources(file, Map.of(), Map.of(), Map.of()));
            url = "http://127.0.0.1:" + service.apiPort();
            for (String path :
                    List.of("/actuator/health/readiness", "/actuator/prometheus", "/api/v1/vpns", "/api/v1/routes")) {
                try (InputStream answer = URI.create(url + path)
                        .toURL()
                        .openConnection(Proxy.NO_PROXY)
                        .getInputStream()) {
                    answer.transferTo(System.out);
                }
            }
            Tools.run(List.of("doctor", "--url", url), System.out, System.err);
        } finally {
            Files.delete(file);
        }
        loadOwnClasses();
        // This ends the JVM. There are no peers, so it prints no table.
        Class.forName("io.leanleaf.cli.Main").getMethod("main", String[].class).invoke(null, (Object)
                new String[] {"show", "peers", "--url", url});
    }

    private static String configuration() throws IOException {
        return """
                leanleaf:
                  asn: 65000
                  router-id: 192.0.2.1
                  relay.enabled: false
                  bfd.enabled: false
                  bgp: { listen-address: 127.0.0.1, port: %d, clients: [127.0.0.1] }
                  vpns:
                    - { name: blue, vni: 100, pins: [{ mac: 02:00:00:00:00:01, pe: 192.0.2.2 }] }
                server.port: 0
                logging.level.root: warn
                """.formatted(freePort());
    }

    private static NodeFactory reflector() throws ReflectiveOperationException {
        MethodHandle start = MethodHandles.publicLookup()
                .findStatic(
                        Class.forName("io.leanleaf.reflector.ReflectorMain"),
                        "start",
                        MethodType.methodType(Node.class, Settings.class, Telemetry.class));
        return MethodHandleProxies.asInterfaceInstance(NodeFactory.class, start);
    }

    /** The PE and the data plane cannot run here, but their classes can be cached all the same. */
    private static void loadOwnClasses() throws IOException, ClassNotFoundException {
        for (String path : System.getProperty("java.class.path", "").split(File.pathSeparator, -1)) {
            try (JarFile jar = new JarFile(path)) {
                for (String name : jar.stream()
                        .map(ZipEntry::getName)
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
