package io.leanleaf.dataplane.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A classic BPF program that spares a reader the datagrams that it would ignore. */
public final class SocketFilter {
    private static final int LOAD_WORD = 0x20;
    private static final int LOAD_HALF = 0x28;
    private static final int LOAD_BYTE = 0x30;
    private static final int JUMP_EQUAL = 0x15;
    private static final int JUMP_SET = 0x45;
    private static final int RETURN = 0x06;
    private static final int INSTRUCTION = 8;

    private final ByteBuffer program = ByteBuffer.allocate(32 * INSTRUCTION).order(ByteOrder.nativeOrder());

    /** Drops what the socket with this port id caused. */
    public SocketFilter dropFrom(int port) {
        return add(LOAD_WORD, 0, 0, 12).add(JUMP_EQUAL, 0, 1, asLoaded(port)).drop();
    }

    /** Drops messages whose body does not start with this address family. */
    public SocketFilter dropOtherFamilies(int family) {
        return add(LOAD_BYTE, 0, 0, Message.HEADER)
                .add(JUMP_EQUAL, 1, 0, family)
                .drop();
    }

    /** Drops messages of one type that have a flag set in an octet of their body. */
    public SocketFilter dropFlagged(int type, int bodyOffset, int flag) {
        int loadedType =
                ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? type : Integer.reverseBytes(type) >>> 16;
        return add(LOAD_HALF, 0, 0, 4)
                .add(JUMP_EQUAL, 0, 3, loadedType)
                .add(LOAD_BYTE, 0, 0, Message.HEADER + bodyOffset)
                .add(JUMP_SET, 0, 1, flag)
                .drop();
    }

    /** Ends the program. */
    public SocketFilter passTheRest() {
        return add(RETURN, 0, 0, -1);
    }

    int length() {
        return program.position() / INSTRUCTION;
    }

    byte[] toBytes() {
        return Arrays.copyOf(program.array(), program.position());
    }

    /** BPF loads in network order, and netlink headers are in the machine's. */
    private static int asLoaded(int word) {
        return ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? word : Integer.reverseBytes(word);
    }

    private SocketFilter drop() {
        return add(RETURN, 0, 0, 0);
    }

    private SocketFilter add(int code, int ifTrue, int ifFalse, int constant) {
        program.putShort((short) code).put((byte) ifTrue).put((byte) ifFalse).putInt(constant);
        return this;
    }
}
