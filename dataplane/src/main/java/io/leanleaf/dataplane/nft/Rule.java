package io.leanleaf.dataplane.nft;

import io.leanleaf.dataplane.netlink.Batch;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A rule under construction: tests and actions in order, where a test that fails ends the rule. Each method is the few
 * expressions of the kernel's register machine that {@code nft --debug=netlink} shows for the same statement.
 */
public final class Rule {
    private static final int VERDICT_REGISTER = 0;
    private static final int FIRST = 8;
    private static final int DROP = 0;
    private static final int ACCEPT = 1;
    private static final int JUMP = -3;
    private static final int GOTO = -4;
    private static final int RETURN = -5;
    private static final int EQUAL = 0;
    private static final int NOT_EQUAL = 1;
    private static final int NO_CHECKSUM = -1;

    private record Expression(String name, Consumer<Batch> attributes) {}

    private final List<Expression> expressions = new ArrayList<>();
    private int checksum = NO_CHECKSUM;

    public static Rule rule() {
        return new Rule();
    }

    public Rule is(Field field, long value) {
        return load(field, FIRST).compare(EQUAL, octets(field, value));
    }

    public Rule isNot(Field field, long value) {
        return load(field, FIRST).compare(NOT_EQUAL, octets(field, value));
    }

    public Rule masked(Field field, long mask, long value) {
        return load(field, FIRST).bitwise(field, mask, 0).compare(EQUAL, octets(field, value));
    }

    public Rule in(NftSet set, Field... key) {
        return loadAll(key).add("lookup", b -> b.string(1, set.name()).be32(2, FIRST));
    }

    public Rule notIn(NftSet set, Field... key) {
        return loadAll(key)
                .add("lookup", b -> b.string(1, set.name()).be32(2, FIRST).be32(5, 1));
    }

    /** Makes the writes that follow keep the Internet checksum at this offset of their header right. */
    public Rule keepingChecksumAt(int offset) {
        checksum = offset;
        return this;
    }

    public Rule set(Field field, long value) {
        return immediate(octets(field, value)).store(field, FIRST);
    }

    /** Sets the field to {@code (field & keep) ^ flip}. */
    public Rule alter(Field field, long keep, long flip) {
        return load(field, FIRST).bitwise(field, keep, flip).store(field, FIRST);
    }

    /** Sets the field to the key's value in a map. Fails if there is none. */
    public Rule setFrom(Field field, NftSet map, Field... key) {
        return loadAll(key)
                .add("lookup", b -> b.string(1, map.name()).be32(2, FIRST).be32(3, FIRST))
                .store(field, FIRST);
    }

    /** Reads all of {@code from} and then writes all of {@code to}, so fields can swap. At most 64 octets. */
    public Rule move(List<Field> from, List<Field> to) {
        loadAll(from.toArray(Field[]::new));
        int register = FIRST;
        for (Field field : to) {
            store(field, register);
            register += field.registers();
        }
        return this;
    }

    /** Puts the key into a dynamic set, or renews it there. Fails if the set is full. */
    public Rule remember(NftSet set, Field... key) {
        return loadAll(key).add("dynset", b -> update(b, set));
    }

    /** Fails for packets beyond a rate that each value of {@code key} has to itself. */
    public Rule withinRate(NftSet meters, Field key, int perSecond, int burst) {
        return load(key, FIRST).add("dynset", b -> {
            update(b, meters).begin(7).string(1, "limit").begin(2);
            limit(b, perSecond, burst).end().end();
        });
    }

    public Rule withinRate(int perSecond) {
        return add("limit", b -> limit(b, perSecond, perSecond));
    }

    public Rule count(String counter) {
        return add("objref", b -> b.be32(1, Nftables.COUNTER).string(2, counter));
    }

    /** Copies the packet to an NFLOG group at once. */
    public Rule log(int group, String prefix) {
        return add("log", b -> b.be16(1, group).string(2, prefix).be16(4, 1));
    }

    public Rule forwardTo(int linkIndex) {
        return immediate(octets(Field.IN_INDEX, linkIndex)).add("fwd", b -> b.be32(1, FIRST));
    }

    /** Sends the frame out of the device that it came in by. */
    public Rule reflect() {
        return load(Field.IN_INDEX, FIRST).add("fwd", b -> b.be32(1, FIRST));
    }

    public Rule accept() {
        return verdict(ACCEPT, "");
    }

    public Rule drop() {
        return verdict(DROP, "");
    }

    public Rule back() {
        return verdict(RETURN, "");
    }

    public Rule jump(String chain) {
        return verdict(JUMP, chain);
    }

    public Rule go(String chain) {
        return verdict(GOTO, chain);
    }

    void writeTo(Batch batch) {
        for (Expression expression : expressions) {
            expression
                    .attributes()
                    .accept(batch.begin(1).string(1, expression.name()).begin(2));
            batch.end().end();
        }
    }

    private static Batch update(Batch batch, NftSet set) {
        return batch.string(1, set.name()).be32(3, 1).be32(4, FIRST);
    }

    private static Batch limit(Batch batch, int perSecond, int burst) {
        return batch.bigEndian(1, perSecond, 8)
                .bigEndian(2, 1, 8)
                .be32(3, burst)
                .be32(4, 0);
    }

    private Rule loadAll(Field... fields) {
        int register = FIRST;
        for (Field field : fields) {
            load(field, register);
            register += field.registers();
        }
        return this;
    }

    private Rule load(Field field, int register) {
        return field.base() == Field.META
                ? add("meta", b -> b.be32(1, register).be32(2, field.offset()))
                : add("payload", b -> place(b, field).be32(1, register));
    }

    private Rule store(Field field, int register) {
        if (field.base() == Field.META) {
            return add("meta", b -> b.be32(2, field.offset()).be32(3, register));
        }
        int at = checksum;
        return add("payload", b -> {
            place(b, field).be32(5, register);
            if (at != NO_CHECKSUM) {
                b.be32(6, 1).be32(7, at);
            }
        });
    }

    private static Batch place(Batch batch, Field field) {
        return batch.be32(2, field.base()).be32(3, field.offset()).be32(4, field.length());
    }

    private Rule compare(int operator, byte[] value) {
        return add("cmp", b -> data(b.be32(1, FIRST).be32(2, operator), 3, value));
    }

    private Rule bitwise(Field field, long mask, long flip) {
        return add("bitwise", b -> {
            data(b.be32(1, FIRST).be32(2, FIRST).be32(3, field.length()), 4, octets(field, mask));
            data(b, 5, octets(field, flip));
        });
    }

    private Rule immediate(byte[] value) {
        return add("immediate", b -> data(b.be32(1, FIRST), 2, value));
    }

    private Rule verdict(int code, String chain) {
        return add("immediate", b -> {
            b.be32(1, VERDICT_REGISTER).begin(2).begin(2).be32(1, code);
            (chain.isEmpty() ? b : b.string(2, chain)).end().end();
        });
    }

    static void data(Batch batch, int attribute, byte[] value) {
        batch.begin(attribute).bytes(1, value).end();
    }

    /** Headers are in network order, and properties in the machine's. */
    private static byte[] octets(Field field, long value) {
        if (field.base() == Field.META && field.length() == 4) {
            return ByteBuffer.allocate(4)
                    .order(ByteOrder.nativeOrder())
                    .putInt((int) value)
                    .array();
        }
        byte[] wide = ByteBuffer.allocate(16).putLong(8, value).array();
        return Arrays.copyOfRange(wide, wide.length - field.length(), wide.length);
    }

    private Rule add(String name, Consumer<Batch> attributes) {
        expressions.add(new Expression(name, attributes));
        return this;
    }
}
