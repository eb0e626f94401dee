package io.leanleaf.lab.bench;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.bench.probe.Fdb;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.traffic.Station;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Many stations behind one access port. */
record Crowd(List<Station> stations) {
    /** Above the numbers of a fabric's own hosts. */
    private static final int FIRST_STATION = 1_000;

    Crowd(int size) {
        this(Station.range(FIRST_STATION, size));
    }

    /** Up to {@code count} MACs, spread evenly, with the very last one. */
    List<MacAddress> sample(int count) {
        int size = Math.min(count, stations.size());
        return IntStream.rangeClosed(1, size)
                .mapToObj(i -> stations.get((int) ((long) i * stations.size() / size) - 1)
                        .mac())
                .toList();
    }

    /** Waits for a sample, which is cheap and marks the time, and then for all. Returns when the sample was there. */
    long awaitInstalled(Machine pe, int vni, Duration timeout) {
        Fdb.awaitEach(pe, vni, sample(500), timeout);
        long installedAt = System.nanoTime();
        Fdb.awaitCount(pe, vni, stations.size(), timeout);
        return installedAt;
    }
}
