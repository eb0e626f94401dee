package io.leanleaf.lab.production;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.lab.node.Machine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringJoiner;

/** A name server that knows one name. With no address the name does not exist, as for a Service with no pod. */
final class ClusterDns implements AutoCloseable {
    private static final int HEADER = 12;
    private static final int TYPE_A = 1;

    private final String name;
    private final DatagramSocket socket;
    private volatile List<IpAddress> addresses = List.of();

    ClusterDns(Machine machine, String name) {
        this.name = name;
        socket = machine.namespace().call(() -> new DatagramSocket(53));
        Thread.ofPlatform().daemon().name("cluster-dns").start(this::serve);
    }

    void publish(List<IpAddress> next) {
        addresses = next;
    }

    private void serve() {
        while (!socket.isClosed()) {
            DatagramPacket packet = new DatagramPacket(new byte[512], 512);
            try {
                socket.receive(packet);
                packet.setData(answer(ByteBuffer.wrap(packet.getData())));
                socket.send(packet);
            } catch (IOException e) {
                if (!socket.isClosed()) {
                    throw new UncheckedIOException(e);
                }
            }
        }
    }

    /** Turns the query into its response (RFC 1035 §4.1). */
    private byte[] answer(ByteBuffer message) {
        StringJoiner asked = new StringJoiner(".");
        message.position(HEADER);
        for (int length = message.get(); length > 0; length = message.get()) {
            byte[] label = new byte[length];
            message.get(label);
            asked.add(new String(label, StandardCharsets.US_ASCII));
        }
        int type = message.getShort();
        short dnsClass = message.getShort();
        List<IpAddress> known = asked.toString().equals(name) ? addresses : List.of();
        List<IpAddress> answers = type == TYPE_A ? known : List.of();
        message.putShort(2, (short) (known.isEmpty() ? 0x8583 : 0x8580))
                .putShort(6, (short) answers.size())
                .putInt(8, 0);
        for (IpAddress address : answers) {
            message.putShort((short) (0xc000 | HEADER))
                    .putShort((short) TYPE_A)
                    .putShort(dnsClass)
                    .putInt(1);
            message.putShort((short) 4).put(address.toInetAddress().getAddress());
        }
        byte[] response = new byte[message.position()];
        message.get(0, response);
        return response;
    }

    @Override
    public void close() {
        socket.close();
    }
}
