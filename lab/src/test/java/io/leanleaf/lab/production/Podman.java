package io.leanleaf.lab.production;

import io.fabric8.kubernetes.api.model.Container;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Runs a rendered container with its privileges, limit and mounts. Podman is started inside the node's namespace, which is
 * then the "host" network, so it sets up no network of its own. Its store is in the lab's workspace.
 */
final class Podman implements Pod.Engine, AutoCloseable {
    private final Machine nameServer;
    private final Workspace workspace;
    private final Map<String, String> environment;

    Podman(Machine nameServer) {
        this.nameServer = nameServer;
        workspace = nameServer.namespace().workspace();
        Path engine = workspace.write("podman/containers.conf", """
                [containers]
                default_ulimits = ["nofile=4096:4096", "nproc=4096:4096"]
                [engine]
                runtime = "runc"
                cgroup_manager = "cgroupfs"
                events_logger = "none"
                tmp_dir = "%1$s/tmp"
                [network]
                network_config_dir = "%1$s/networks"
                """.formatted(workspace.resolve("podman")));
        Path storage = workspace.write("podman/storage.conf", """
                [storage]
                driver = "vfs"
                graphroot = "%1$s/store"
                runroot = "%1$s/run"
                """.formatted(workspace.resolve("podman")));
        environment = Map.of("CONTAINERS_CONF", engine.toString(), "CONTAINERS_STORAGE_CONF", storage.toString());
    }

    void build(String image) {
        run(nameServer, Checkout.resolve("bin/image").toString(), image);
    }

    @Override
    public Program start(Pod pod) {
        Container container = pod.container();
        var security = container.getSecurityContext();
        List<String> command = new ArrayList<>(List.of(
                "podman",
                "run",
                "--rm",
                "--pull=never",
                "--network=host",
                "--read-only-tmpfs=false",
                "--name=" + pod,
                "--dns=" + nameServer.address(),
                "--dns-search=.",
                "--user=" + security.getRunAsUser(),
                "--read-only=" + security.getReadOnlyRootFilesystem(),
                "--security-opt=no-new-privileges=" + !security.getAllowPrivilegeEscalation(),
                "--cap-drop=" + String.join(",", security.getCapabilities().getDrop()),
                "--cap-add=" + String.join(",", security.getCapabilities().getAdd()),
                "--memory="
                        + container
                                .getResources()
                                .getLimits()
                                .get("memory")
                                .getNumericalAmount()
                                .longValueExact()));
        pod.environment().forEach((name, value) -> command.add("--env=" + name + "=" + value));
        for (var mount : container.getVolumeMounts()) {
            String mode = Boolean.TRUE.equals(mount.getReadOnly()) ? "ro" : "rw";
            command.add("--volume=" + pod.mounts().get(mount.getMountPath()) + ":" + mount.getMountPath() + ":" + mode);
        }
        command.add(container.getImage());
        command.addAll(container.getArgs());
        return pod.node().namespace().start(pod + ".log", environment, command);
    }

    /** As {@code kubectl exec}. */
    String exec(Pod pod, String... command) {
        return run(
                pod.node(),
                Stream.concat(Stream.of("podman", "exec", pod.toString()), Stream.of(command))
                        .toArray(String[]::new));
    }

    private String run(Machine machine, String... command) {
        return machine.namespace()
                .start("podman/" + UUID.randomUUID(), environment, List.of(command))
                .outputOfSuccess();
    }

    /** Removes the containers of this store, which would outlive the podman that started them. */
    @Override
    public void close() {
        run(nameServer, "podman", "rm", "--all", "--force", "--time=0");
    }
}
