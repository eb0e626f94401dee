package io.leanleaf.pe.customer;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.service.node.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the drains for the next process: in the kernel, and with a state directory also across a reboot. */
public final class DrainStore {
    private static final String HEADER = "leanleaf drains 1";

    private final EdgePlane plane;
    private final @Nullable Path file;
    private List<Drain> drains;

    public DrainStore(EdgePlane plane, Inherited inherited, @Nullable Path directory) {
        this.plane = plane;
        this.file = directory == null ? null : directory.resolve("drains");
        this.drains = file != null && Files.exists(file) ? read(file) : parse("the kernel", inherited.notes());
        keepInKernel();
    }

    public List<Drain> of(Vni vni) {
        return drains.stream().filter(drain -> drain.vni().equals(vni)).toList();
    }

    public List<Drain> all() {
        return drains;
    }

    /** Stores first: if that fails, nothing has changed. */
    public void replace(List<Drain> changed) {
        if (file != null) {
            write(file, changed);
        }
        drains = List.copyOf(changed);
        keepInKernel();
    }

    private void keepInKernel() {
        plane.setNotes(drains.stream().map(Drain::toLine).collect(Collectors.toSet()));
    }

    private static List<Drain> read(Path file) {
        try {
            List<String> lines = Files.readAllLines(file);
            if (lines.isEmpty() || !lines.getFirst().equals(HEADER)) {
                throw new Refusal(file + " does not start with '" + HEADER + "'; remove it to start with no drains");
            }
            return parse(file.toString(), lines.subList(1, lines.size()));
        } catch (IOException e) {
            throw new Refusal("cannot read " + file + ": " + e, e);
        }
    }

    private static List<Drain> parse(String origin, Collection<String> lines) {
        List<Drain> drains = new ArrayList<>();
        for (String line : lines) {
            try {
                if (!line.isBlank()) {
                    drains.add(Drain.parse(line));
                }
            } catch (IllegalArgumentException e) {
                throw new Refusal(origin + " holds the unreadable drain '" + line + "': " + e.getMessage(), e);
            }
        }
        return List.copyOf(drains);
    }

    private static void write(Path file, List<Drain> drains) {
        Path next = file.resolveSibling("drains.new");
        try {
            Files.createDirectories(requireNonNull(file.getParent()));
            Files.write(
                    next,
                    Stream.concat(Stream.of(HEADER), drains.stream().map(Drain::toLine))
                            .toList(),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.SYNC);
            Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new Refusal("cannot store the drain in " + file + ", so nothing was changed: " + e, e);
        }
    }
}
