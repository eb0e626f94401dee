package io.leanleaf.lab.traffic;

import io.leanleaf.lab.os.Namespace;
import io.leanleaf.lab.os.PacketSocket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** The frames on a device that match a filter, up to {@link #MAX_FRAMES}. */
public final class Capture implements AutoCloseable {
    public static final int MAX_FRAMES = 200_000;

    private final List<Frame> frames = Collections.synchronizedList(new ArrayList<>());
    private final PacketSocket socket;

    public Capture(Namespace namespace, String device, PacketSocket.Scope scope, Predicate<Frame> filter) {
        socket = new PacketSocket(namespace, device, scope, bytes -> {
            Frame frame = new Frame(bytes);
            if (frames.size() < MAX_FRAMES && filter.test(frame)) {
                frames.add(frame);
            }
        });
    }

    public List<Frame> frames() {
        socket.drain();
        return List.copyOf(frames);
    }

    /** How many frames of a flow were seen, bare or in VXLAN. */
    public int count(Flow flow) {
        return (int) frames().stream().map(Frame::inner).filter(flow::owns).count();
    }

    /** Writes a pcap file, whose times only keep the order. */
    public Path save(Path file) {
        List<byte[]> packets = frames().stream().map(Frame::toBytes).toList();
        ByteBuffer pcap = ByteBuffer.allocate(
                24 + packets.stream().mapToInt(packet -> 16 + packet.length).sum());
        pcap.putInt(0xa1b2_c3d4).putInt(0x0002_0004).putLong(0).putInt(1 << 18).putInt(1);
        int micros = 0;
        for (byte[] packet : packets) {
            pcap.putInt(0)
                    .putInt(micros++)
                    .putInt(packet.length)
                    .putInt(packet.length)
                    .put(packet);
        }
        try {
            return Files.write(file, pcap.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        socket.drain();
        socket.close();
    }
}
