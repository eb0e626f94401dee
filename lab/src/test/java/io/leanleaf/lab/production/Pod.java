package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HTTPGetAction;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Volume;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Program;
import io.leanleaf.lab.os.Wait;
import io.leanleaf.lab.os.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** A rendered pod on a machine of the lab, with what a kubelet does for it: volumes, environment and probes. */
final class Pod {
    /** Runs a pod's container. */
    interface Engine {
        Program start(Pod pod);

        /** A mounted file, with its paths as the daemon must see them. */
        default String translate(Pod pod, String text) {
            return text;
        }
    }

    private final Machine node;
    private final String role;
    private final Engine engine;
    private final Workspace workspace;
    private Manifests manifests;
    private Program program;
    private int revision;

    Pod(Machine node, String role, Manifests manifests, Engine engine) {
        this.node = node;
        this.role = role;
        this.engine = engine;
        workspace = node.namespace().workspace();
        apply(manifests);
    }

    Machine node() {
        return node;
    }

    Container container() {
        return spec().getContainers().getFirst();
    }

    /** The directory behind each mount path. */
    Map<String, Path> mounts() {
        return container().getVolumeMounts().stream()
                .collect(Collectors.toMap(mount -> mount.getMountPath(), mount -> directoryOf(mount.getName())));
    }

    Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>();
        for (EnvVar variable : container().getEnv()) {
            String value = valueOf(variable);
            for (var earlier : environment.entrySet()) {
                value = value.replace("$(" + earlier.getKey() + ")", earlier.getValue());
            }
            environment.put(variable.getName(), value);
        }
        return environment;
    }

    /** Brings the volumes up to date as a kubelet does: each file is a link through {@code ..data}, which is swapped. */
    void apply(Manifests next) {
        manifests = next;
        String version = ".." + ++revision;
        try {
            for (Volume volume : spec().getVolumes()) {
                Path directory = Files.createDirectories(directoryOf(volume.getName()));
                Map<String, String> files = filesOf(volume);
                if (!files.isEmpty()) {
                    project(directory, version, files);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void start() {
        program = engine.start(this);
    }

    /** Waits for each probe in turn. */
    void awaitReady() {
        Container container = container();
        for (Probe probe :
                List.of(container.getStartupProbe(), container.getLivenessProbe(), container.getReadinessProbe())) {
            Wait.until(this + " passes " + probe.getHttpGet().getPath(), Wait.DEADLINE.multipliedBy(2), () -> {
                assertThat(program.isAlive()).as("%s runs", this).isTrue();
                return passes(probe.getHttpGet());
            });
        }
    }

    void stop() {
        program.stop();
    }

    Program program() {
        return program;
    }

    /** The address and number of a named port. */
    String endpoint(String port) {
        return node.address() + ":" + numberOf(port);
    }

    private boolean passes(HTTPGetAction get) {
        String host = Objects.toString(get.getHost(), node.address().toString());
        return Http.get(node, host + ":" + numberOf(get.getPort().getStrVal()) + get.getPath())
                        .status()
                == 200;
    }

    private int numberOf(String name) {
        return container().getPorts().stream()
                .filter(port -> port.getName().equals(name))
                .findFirst()
                .orElseThrow()
                .getContainerPort();
    }

    private PodSpec spec() {
        return manifests.pod(role).getSpec();
    }

    private Path directoryOf(String volume) {
        return workspace.resolve(node.name() + "/" + volume);
    }

    private String valueOf(EnvVar variable) {
        if (variable.getValueFrom() == null) {
            return variable.getValue();
        }
        assertThat(variable.getValueFrom().getFieldRef().getFieldPath()).isEqualTo("status.hostIP");
        return node.address().toString();
    }

    private Map<String, String> filesOf(Volume volume) {
        if (volume.getConfigMap() != null) {
            return manifests
                    .named(ConfigMap.class, volume.getConfigMap().getName())
                    .getData();
        }
        Map<String, String> files = new HashMap<>();
        if (volume.getProjected() != null) {
            for (var source : volume.getProjected().getSources()) {
                Map<String, String> data = manifests
                        .named(Secret.class, source.getSecret().getName())
                        .getData();
                for (var item : source.getSecret().getItems()) {
                    byte[] value = Base64.getDecoder().decode(data.get(item.getKey()));
                    files.put(item.getPath(), new String(value, StandardCharsets.UTF_8));
                }
            }
        }
        return files;
    }

    private void project(Path directory, String version, Map<String, String> files) throws IOException {
        Path content = Files.createDirectory(directory.resolve(version));
        for (var file : files.entrySet()) {
            Files.writeString(content.resolve(file.getKey()), engine.translate(this, file.getValue()));
            if (!Files.isSymbolicLink(directory.resolve(file.getKey()))) {
                Files.createSymbolicLink(directory.resolve(file.getKey()), Path.of("..data", file.getKey()));
            }
        }
        Path link = Files.createSymbolicLink(directory.resolve("..data_tmp"), Path.of(version));
        Files.move(link, directory.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public String toString() {
        return node.name();
    }
}
