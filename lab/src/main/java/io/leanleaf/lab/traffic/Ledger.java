package io.leanleaf.lab.traffic;

import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.lab.os.PacketSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** The hosts and flows of one fabric. */
public final class Ledger implements AutoCloseable {
    private final List<PacketSocket> sockets = new CopyOnWriteArrayList<>();
    private final Map<Integer, Flow> flows = new ConcurrentHashMap<>();
    private final AtomicInteger lastId = new AtomicInteger();

    void add(PacketSocket socket) {
        sockets.add(socket);
    }

    Flow newFlow(Host sender, MacAddress source) {
        return flows.computeIfAbsent(lastId.incrementAndGet(), id -> new Flow(id, sender, source, this));
    }

    void arrived(Host host, Frame frame) {
        Flow flow = flows.get(frame.flow());
        if (flow != null) {
            flow.arrived(host, frame.sequence());
        }
    }

    void drain() {
        sockets.forEach(PacketSocket::drain);
    }

    public void stopFlows() {
        flows.values().forEach(Flow::close);
    }

    @Override
    public void close() {
        stopFlows();
        sockets.forEach(PacketSocket::close);
    }
}
