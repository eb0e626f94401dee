package io.leanleaf.service.telemetry;

import static java.util.Objects.requireNonNull;

import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Values;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import io.leanleaf.service.node.Telemetry;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@link Telemetry} over Micrometer. A scrape has two steps: {@link #sample} reads the node's values on its owner's thread,
 * and {@link #scrape} does the slow formatting on any other.
 */
public final class Meters implements Telemetry {
    private static final Duration[] BUCKETS = LongStream.of(
                    250, 500, 1000, 2500, 5000, 10_000, 25_000, 50_000, 100_000, 250_000, 1_000_000, 5_000_000)
            .mapToObj(micros -> Duration.ofNanos(micros * 1000))
            .toArray(Duration[]::new);
    private static final Set<Metric> OF_BOTH = EnumSet.of(
            Metric.SESSION_DROPS,
            Metric.MALFORMED_UPDATES,
            Metric.NEW_SOURCES,
            Metric.NETLINK_ERRORS,
            Metric.NETLINK_OVERRUNS,
            Metric.KERNEL_REPAIRS,
            Metric.ADDRESS_REQUESTS,
            Metric.BYTES_SENT,
            Metric.LIMITS_HIT,
            Metric.RELOADS);
    private static final Set<Metric> OF_REFLECTOR =
            EnumSet.of(Metric.PULLS_SERVED, Metric.RELAYED_PACKETS, Metric.RELAYED_BYTES, Metric.RELAY_REFUSED);

    private record Key(Metric metric, List<String> labels) {}

    /** A counter, gauge or timer. */
    private final class Series {
        private final AtomicLong counted = new AtomicLong();
        private final Meter meter;
        private volatile @Nullable DoubleSupplier source;
        private volatile double sampled;

        Series(Key key) {
            Metric metric = key.metric();
            Tags tags = Tags.empty();
            for (int i = 0; i < metric.labels().size(); i++) {
                tags = tags.and(
                        metric.labels().get(i).split("=", -1)[0], key.labels().get(i));
            }
            String name = metric.meterName();
            meter = switch (metric.type()) {
                case COUNTER ->
                    FunctionCounter.builder(name, this, Series::value)
                            .description(metric.help())
                            .tags(tags)
                            .register(registry);
                case GAUGE ->
                    Gauge.builder(name, this, Series::value)
                            .description(metric.help())
                            .tags(tags)
                            .register(registry);
                case TIMER ->
                    Timer.builder(name)
                            .description(metric.help())
                            .tags(tags)
                            .serviceLevelObjectives(BUCKETS)
                            .register(registry);
            };
        }

        private double value() {
            return sampled + counted.doubleValue();
        }
    }

    private final Role role;
    private final Watchers watchers;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<Key, Series> all = new ConcurrentHashMap<>();
    private final Map<String, List<Key>> byVpn = new HashMap<>();
    private boolean scraped;

    public Meters(Role role, Watchers watchers) {
        this.role = role;
        this.watchers = watchers;
        registry.config().commonTags("role", Values.spelling(role));
        ownCounters().filter(metric -> !isPerVpn(metric)).forEach(metric -> startAtZero(metric, List.of()));
    }

    /** For a metric without a VPN label, any thread may call this. */
    @Override
    public void count(Metric metric, String... labels) {
        series(metric, List.of(labels)).counted.incrementAndGet();
    }

    @Override
    public void observe(Metric metric, DoubleSupplier value, String... labels) {
        series(metric, List.of(labels)).source = value;
    }

    @Override
    public void time(Metric metric, Duration duration, String... labels) {
        ((Timer) series(metric, List.of(labels)).meter).record(duration);
    }

    @Override
    public void addVpn(String vpn) {
        ownCounters().filter(Meters::isPerVpn).forEach(metric -> startAtZero(metric, List.of(vpn)));
    }

    @Override
    public void removeVpn(String vpn) {
        for (Key key : Objects.requireNonNullElse(byVpn.remove(vpn), List.<Key>of())) {
            registry.remove(requireNonNull(all.remove(key)).meter);
        }
    }

    @Override
    public void publish(Supplier<NodeEvent> event) {
        watchers.publish(event);
    }

    /** Reads all observed values. Call it on the owner's thread. */
    public void sample() {
        for (Series series : all.values()) {
            DoubleSupplier source = series.source;
            if (source != null) {
                series.sampled = source.getAsDouble();
            }
        }
    }

    /** Prometheus's text format. */
    public synchronized String scrape() {
        if (!scraped) {
            // These load the JVM's management classes, which the start of a daemon should not wait for.
            scraped = true;
            new JvmMemoryMetrics().bindTo(registry);
            new ProcessorMetrics().bindTo(registry);
            new UptimeMetrics().bindTo(registry);
        }
        return registry.scrape();
    }

    private Series series(Metric metric, List<String> labels) {
        Key key = new Key(metric, labels);
        Series series = all.get(key);
        return series != null ? series : all.computeIfAbsent(key, this::register);
    }

    private Series register(Key key) {
        if (key.labels().size() != key.metric().labels().size()) {
            throw new IllegalArgumentException(
                    key.metric() + " has the labels " + key.metric().labels() + ", not " + key.labels());
        }
        if (isPerVpn(key.metric())) {
            byVpn.computeIfAbsent(key.labels().getFirst(), _ -> new ArrayList<>())
                    .add(key);
        }
        return new Series(key);
    }

    /** Makes a series for each value of the labels that follow those given. */
    private void startAtZero(Metric metric, List<String> given) {
        if (given.size() == metric.labels().size()) {
            series(metric, given);
            return;
        }
        String label = metric.labels().get(given.size());
        for (String value : label.substring(label.indexOf('=') + 1).split("\\|", -1)) {
            startAtZero(metric, Stream.concat(given.stream(), Stream.of(value)).toList());
        }
    }

    /** The counters and timers that this role can raise. */
    private Stream<Metric> ownCounters() {
        return Stream.of(Metric.values())
                .filter(metric -> metric.type() != Metric.Type.GAUGE)
                .filter(metric ->
                        OF_BOTH.contains(metric) || OF_REFLECTOR.contains(metric) == (role == Role.REFLECTOR));
    }

    private static boolean isPerVpn(Metric metric) {
        return metric.labels().contains("vpn");
    }
}
