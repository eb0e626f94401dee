package io.leanleaf.dataplane.linux;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.netlink.Descriptor;
import io.leanleaf.dataplane.netlink.Errno;
import io.leanleaf.dataplane.netlink.SocketAddresses;
import io.leanleaf.dataplane.rtnetlink.Link;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a data plane needs of the machine before it can start. */
final class Requirements {
    private static final int CAP_NET_ADMIN = 12;
    private static final int CAP_NET_RAW = 13;
    private static final String LOCK = "leanleaf-dataplane";

    private Requirements() {}

    /** The capabilities that this process lacks. Only a PE sends frames of its own. */
    static List<String> missingCapabilities(boolean sendsFrames) {
        long effective = effectiveCapabilities();
        List<String> missing = new ArrayList<>();
        if ((effective & 1L << CAP_NET_ADMIN) == 0) {
            missing.add("CAP_NET_ADMIN");
        }
        if (sendsFrames && (effective & 1L << CAP_NET_RAW) == 0) {
            missing.add("CAP_NET_RAW");
        }
        return missing;
    }

    static void requireCapabilities(boolean sendsFrames) {
        List<String> missing = missingCapabilities(sendsFrames);
        if (!missing.isEmpty()) {
            throw new KernelException("programming the kernel needs " + String.join(" and ", missing)
                    + ": run as root, or grant that to the process");
        }
    }

    /** Keeps other daemons out of this network namespace until the result is closed or the process ends. */
    static Descriptor lock() {
        Descriptor lock = new Descriptor(Descriptor.AF_UNIX, Descriptor.DATAGRAM, 0, "the data plane's lock");
        if (lock.bind(SocketAddresses.abstractName(LOCK)) == -Errno.EADDRINUSE) {
            lock.close();
            throw new KernelException(
                    "a Leanleaf daemon is running in this network namespace and owns its devices and rules: stop it first");
        }
        return lock;
    }

    /** Whether something that is not a VXLAN device holds the port. Such a device is the business of each VPN. */
    static boolean isHeldByAProgram(List<Link> links, int port, boolean v6) {
        if (links.stream().anyMatch(link -> link.isVxlan() && link.vxlan().port() == port)) {
            return false;
        }
        IpAddress any = v6 ? IpAddress.ANY_V6 : IpAddress.ANY_V4;
        try (Descriptor trial = new Descriptor(SocketAddresses.family(any), Descriptor.DATAGRAM, 0, "VXLAN")) {
            return trial.bind(SocketAddresses.inet(any, port)) == -Errno.EADDRINUSE;
        }
    }

    /** If they cannot be read, the kernel's own refusal will have to do. */
    private static long effectiveCapabilities() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/thread-self/status"), StandardCharsets.ISO_8859_1)) {
            return lines.filter(line -> line.startsWith("CapEff:"))
                    .mapToLong(line -> Long.parseUnsignedLong(
                            line.substring(line.indexOf(':') + 1).strip(), 16))
                    .findFirst()
                    .orElse(-1);
        } catch (IOException _) {
            return -1;
        }
    }
}
