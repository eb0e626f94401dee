package io.leanleaf.service.reload;

import io.leanleaf.service.config.ConfigException;
import io.leanleaf.service.config.Configuration;
import io.leanleaf.service.config.RestartKeys;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.config.Warnings;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.Node;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.node.Rows;
import io.leanleaf.service.node.Telemetry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the configuration in force. Reloads run one at a time on a thread of their own, since they read files. */
public final class Reloader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);
    private static final Duration POLL = Duration.ofMillis(500);

    private final Role role;
    private final Sources sources;
    private final Telemetry telemetry;
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("reload").daemon().factory());
    private final AtomicReference<@Nullable CompletableFuture<String>> waiting = new AtomicReference<>();
    private final Node node;
    private volatile Configuration current;
    private volatile @Nullable String refusal;
    private Map<Path, FileStamp> lastRead = Map.of();
    private Map<Path, FileStamp> lastSeen = Map.of();

    public Reloader(Role role, Sources sources, Configuration initial, Node node, Telemetry telemetry) {
        this.role = role;
        this.sources = sources;
        this.current = initial;
        this.node = node;
        this.telemetry = telemetry;
    }

    /** Starts to watch the files. One that changed after {@code loaded}, while the node was starting, is read again. */
    public void watchFiles(Instant loaded) {
        thread.execute(() -> {
            lastRead = stamps();
            if (lastRead.values().stream()
                    .anyMatch(stamp -> stamp.modified() != null
                            && stamp.modified().toInstant().isAfter(loaded))) {
                lastRead = Map.of();
            }
        });
        var _ = thread.scheduleWithFixedDelay(this::poll, POLL.toMillis(), POLL.toMillis(), TimeUnit.MILLISECONDS);
    }

    public Role role() {
        return role;
    }

    public Configuration current() {
        return current;
    }

    /** Gives what was done in words, or fails with a {@link Refusal}. Requests that wait share one reload. */
    public CompletableFuture<String> reload() {
        CompletableFuture<String> mine = new CompletableFuture<>();
        CompletableFuture<String> earlier = waiting.compareAndExchange(null, mine);
        if (earlier != null) {
            return earlier;
        }
        return mine.completeAsync(
                () -> {
                    waiting.set(null);
                    return reloadNow();
                },
                thread);
    }

    public List<Rows.Finding> findings() {
        String problem = refusal;
        return problem == null
                ? List.of()
                : List.of(new Rows.Finding(
                        "The last reload was refused: " + problem,
                        "Mend the file; until then the old configuration is in force."));
    }

    /** A file is read once it has been the same for one interval, so as not to catch an editor half-way. */
    private void poll() {
        Map<Path, FileStamp> now = stamps();
        if (!now.equals(lastRead) && now.equals(lastSeen)) {
            var _ = reload();
        }
        lastSeen = now;
    }

    private Map<Path, FileStamp> stamps() {
        return Stream.concat(Stream.ofNullable(sources.file()), current.secretFiles().stream())
                .distinct()
                .collect(Collectors.toMap(file -> file, FileStamp::of));
    }

    private String reloadNow() {
        lastRead = stamps();
        try {
            String done = apply(Configuration.load(sources));
            refusal = null;
            telemetry.count(Metric.RELOADS, "applied");
            return done;
        } catch (RuntimeException e) {
            Throwable cause = e instanceof CompletionException ? Objects.requireNonNullElse(e.getCause(), e) : e;
            boolean expected = cause instanceof ConfigException || cause instanceof Refusal;
            refusal = expected ? cause.getMessage() : cause.toString();
            telemetry.count(Metric.RELOADS, "refused");
            LOG.atWarn()
                    .setCause(expected ? null : cause)
                    .log("Reload refused, the old configuration stays in force: {}", refusal);
            throw new Refusal(refusal + " (the old configuration stays in force)", e);
        }
    }

    private String apply(Configuration next) {
        List<String> fixed = RestartKeys.changed(current, next);
        if (!fixed.isEmpty()) {
            throw new Refusal("a change of " + String.join(", ", fixed) + " needs a restart");
        }
        if (next.equals(current)) {
            return "The configuration has not changed";
        }
        CompletableFuture.runAsync(() -> node.reconfigure(next.settings()), node.owner())
                .join();
        List<String> known = Warnings.of(current, role);
        current = next;
        Warnings.of(next, role).stream()
                .filter(warning -> !known.contains(warning))
                .forEach(warning -> LOG.warn("{}", warning));
        String done = "Reloaded " + sources;
        LOG.info("{}", done);
        return done;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
