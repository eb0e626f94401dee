package io.leanleaf.service.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import io.leanleaf.service.config.Role;
import io.leanleaf.service.node.Metric;
import io.leanleaf.service.node.NodeEvent;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.BaseSubscriber;

class TelemetryTest {
    private final Watchers watchers = new Watchers();
    private final Meters meters = new Meters(Role.PE, watchers);

    @Test
    void aVpnsCountersStartAtZeroAndGoWithIt() {
        meters.addVpn("a\"b");
        meters.addVpn("other");
        meters.count(Metric.PULLS, "a\"b", "answered");
        meters.observe(Metric.LOCAL_MACS, () -> 3, "a\"b");
        meters.sample();

        assertThat(meters.scrape())
                .contains(
                        "leanleaf_pulls_total{result=\"answered\",role=\"pe\",vpn=\"a\\\"b\"} 1.0",
                        "leanleaf_pulls_total{result=\"skipped\",role=\"pe\",vpn=\"a\\\"b\"} 0.0",
                        "leanleaf_local_macs{role=\"pe\",vpn=\"a\\\"b\"} 3.0");

        meters.removeVpn("a\"b");
        assertThat(meters.scrape()).doesNotContain("a\\\"b").contains("vpn=\"other\"");
    }

    @Test
    void aTimerIsAHistogram() {
        meters.time(Metric.PULL_LATENCY, Duration.ofMillis(3));

        assertThat(meters.scrape())
                .contains(
                        "leanleaf_pull_latency_seconds_bucket{role=\"pe\",le=\"0.0025\"} 0",
                        "leanleaf_pull_latency_seconds_bucket{role=\"pe\",le=\"0.005\"} 1");
    }

    @Test
    void aSlowWatcherIsToldExactlyHowManyItLost() {
        List<Watchers.Delivery> got = new CopyOnWriteArrayList<>();
        BaseSubscriber<Watchers.Delivery> watcher = watchers.watch(_ -> true).subscribeWith(new BaseSubscriber<>() {
            @Override
            protected void hookOnSubscribe(org.reactivestreams.Subscription subscription) {}

            @Override
            protected void hookOnNext(Watchers.Delivery delivery) {
                got.add(delivery);
            }
        });
        int sent = 3 * Watchers.BUFFER;
        IntStream.rangeClosed(1, sent)
                .forEach(i -> meters.publish(() -> new NodeEvent(NodeEvent.Kind.MOVE, null, null, null, null, "" + i)));

        watcher.requestUnbounded();

        await().until(() -> !got.isEmpty() && got.getLast().event().detail().equals("" + sent));
        assertThat(got).hasSizeLessThan(Watchers.BUFFER + 100);
        assertThat(got.stream().mapToLong(Watchers.Delivery::lost).sum()).isEqualTo(sent - got.size());
    }

    @Test
    void watchersAreLimitedAndWithoutAnyNoEventIsBuilt() {
        var all = Stream.generate(() -> watchers.watch(_ -> true).subscribe())
                .limit(Watchers.MAX_WATCHERS)
                .toList();
        assertThat(watchers.isFull()).isTrue();
        all.forEach(reactor.core.Disposable::dispose);

        assertThatCode(() -> meters.publish(() -> {
                    throw new AssertionError("built");
                }))
                .doesNotThrowAnyException();
    }

    @Test
    void logTextStaysOnOneLine() {
        assertThat(LogText.escape("a\r\nb\u001b[2J $1 ü")).isEqualTo("a\\u000d\\u000ab\\u001b[2J $1 ü");
    }
}
