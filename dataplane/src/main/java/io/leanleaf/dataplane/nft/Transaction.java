package io.leanleaf.dataplane.nft;

import static java.util.Objects.requireNonNull;

import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.netlink.Batch;
import io.leanleaf.dataplane.netlink.Errno;
import io.leanleaf.dataplane.netlink.Failure;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Changes to our tables that packets see all at once. They come in units: one that the kernel refuses is left out as
 * a whole and told so, and the others still take effect.
 */
public final class Transaction {
    static final int BEGIN = 16;
    static final int END = 17;

    private static final int SET_IS_MAP = 0x08;
    private static final int SET_HAS_TIMEOUT = 0x10;
    private static final int SET_IS_DYNAMIC = 0x20;
    private static final int POLICY_ACCEPT = 1;
    private static final int NOTE_KEY_ORDER = 0;
    private static final int NOTE_VALUE_ORDER = 1;

    private final Nftables nftables;
    private final Batch batch = new Batch();
    private final BitSet mayBeAbsent = new BitSet();
    private final TreeMap<Integer, Consumer<Failure>> units = new TreeMap<>();

    Transaction(Nftables nftables) {
        this.nftables = nftables;
        unit(failure -> {
            throw new KernelException("nftables refused our rules: " + failure.reason());
        });
    }

    /** Starts a unit. A refusal of what comes before the first one is thrown. */
    public Transaction unit(Consumer<Failure> ifRefused) {
        units.put(batch.size(), ifRefused);
        return this;
    }

    /** Makes what is missing of a table and replaces the rules of its chains. Elements and counts stay. */
    public void install(Table table) {
        Family family = table.family();
        request(Nftables.NEW_TABLE, Batch.CREATE, family).be32(2, 0);
        for (String counter : table.counters()) {
            request(Nftables.NEW_OBJECT, Batch.CREATE, family)
                    .string(2, counter)
                    .be32(3, Nftables.COUNTER)
                    .begin(4)
                    .end();
        }
        table.sets().forEach(this::declare);
        table.chains().forEach(chain -> declare(family, chain));
        table.chains().forEach(chain -> fill(family, chain));
    }

    public void deleteTable(Family family) {
        deletion(Nftables.DESTROY_TABLE, Nftables.DELETE_TABLE, family);
    }

    public void putChain(Family family, Chain chain) {
        declare(family, chain);
        fill(family, chain);
    }

    public void emptyChain(Family family, String name) {
        request(Nftables.DELETE_RULE, 0, family).string(2, name);
    }

    public void deleteChain(Family family, String name) {
        deletion(Nftables.DESTROY_CHAIN, Nftables.DELETE_CHAIN, family).string(3, name);
    }

    public void add(NftSet set, Key key) {
        element(request(Nftables.NEW_ELEMENT, Batch.CREATE, set.family()), set, key)
                .end()
                .end();
    }

    /** Adds an element, or gives that of a map another value. */
    public void put(NftSet set, Key key, Key value) {
        Type type = set.value();
        if (type == null) {
            add(set, key);
            return;
        }
        remove(set, key);
        element(request(Nftables.NEW_ELEMENT, Batch.CREATE, set.family()), set, key);
        Rule.data(batch, 2, value.toBytes(type.length));
        batch.end().end();
    }

    public void remove(NftSet set, Key key) {
        element(deletion(Nftables.DESTROY_ELEMENT, Nftables.DELETE_ELEMENT, set.family()), set, key)
                .end()
                .end();
    }

    public void include(NftSet set, Key key, boolean present) {
        if (present) {
            add(set, key);
        } else {
            remove(set, key);
        }
    }

    /** Adds or removes many elements of a set that is no map. There must be few enough for one attribute. */
    public void includeAll(NftSet set, List<Key> keys, boolean present) {
        // One absent element would fail the whole of a plain deletion.
        if (!present && !nftables.canDestroy) {
            keys.forEach(key -> remove(set, key));
            return;
        }
        if (keys.isEmpty()) {
            return;
        }
        request(present ? Nftables.NEW_ELEMENT : Nftables.DESTROY_ELEMENT, present ? Batch.CREATE : 0, set.family())
                .string(2, set.name())
                .begin(3);
        for (Key key : keys) {
            Rule.data(batch.begin(1), 1, key.toBytes(set.keyLength()));
            batch.end();
        }
        batch.end();
    }

    public void empty(NftSet set) {
        request(Nftables.DELETE_ELEMENT, 0, set.family()).string(2, set.name());
    }

    public void commit() {
        BitSet pending = new BitSet();
        pending.set(0, batch.size());
        while (!pending.isEmpty()) {
            int[] sent = pending.stream().toArray();
            List<Failure> failures = nftables.socket.executeWhole(frame(framed(sent), END));
            if (failures.isEmpty()) {
                return;
            }
            for (Failure failure : failures) {
                if (failure.index() == 0 || failure.index() > sent.length) {
                    Arrays.stream(sent).forEach(index -> refuse(index, failure, pending));
                } else if (failure.errno() == Errno.ENOENT && mayBeAbsent.get(sent[failure.index() - 1])) {
                    pending.clear(sent[failure.index() - 1]);
                } else {
                    refuse(sent[failure.index() - 1], failure, pending);
                }
            }
        }
    }

    /** What the kernel would refuse. It undoes a transaction that has no end, so nothing changes. */
    public List<Failure> rehearse() {
        return nftables.socket.executeWhole(
                framed(IntStream.range(0, batch.size()).toArray()));
    }

    static Batch frame(Batch batch, int type) {
        return batch.message(type, 0).putShort(0).putByte(0).putByte(Nftables.SUBSYSTEM);
    }

    private Batch framed(int[] messages) {
        Batch framed = frame(new Batch(), BEGIN);
        Arrays.stream(messages).forEach(index -> framed.copy(batch, index));
        return framed;
    }

    private void refuse(int index, Failure failure, BitSet pending) {
        if (pending.get(index)) {
            Map.Entry<Integer, Consumer<Failure>> unit = requireNonNull(units.floorEntry(index));
            pending.clear(unit.getKey(), Objects.requireNonNullElse(units.higherKey(index), batch.size()));
            unit.getValue().accept(failure);
        }
    }

    private void declare(NftSet set) {
        Type value = set.value();
        int flags = (value == null ? 0 : SET_IS_MAP) | (set.isDynamic() ? SET_HAS_TIMEOUT | SET_IS_DYNAMIC : 0);
        request(Nftables.NEW_SET, Batch.CREATE, set.family())
                .string(2, set.name())
                .be32(3, flags);
        batch.be32(4, set.keyType()).be32(5, set.keyLength()).be32(10, batch.size());
        // Notes for the nft program, which the kernel only keeps.
        ByteBuffer notes = ByteBuffer.allocate(12).order(ByteOrder.nativeOrder());
        if (set.key().size() == 1) {
            noteOrder(notes, NOTE_KEY_ORDER, set.key().getFirst());
        }
        if (value != null) {
            batch.be32(6, value.number).be32(7, value.length);
            noteOrder(notes, NOTE_VALUE_ORDER, value);
        }
        if (notes.position() > 0) {
            batch.bytes(13, Arrays.copyOf(notes.array(), notes.position()));
        }
        if (set.isDynamic()) {
            batch.bigEndian(11, set.timeout().toMillis(), 8)
                    .begin(9)
                    .be32(1, NftSet.DYNAMIC_LIMIT)
                    .end();
        }
    }

    private static void noteOrder(ByteBuffer notes, int note, Type type) {
        notes.put((byte) note).put((byte) 4).putInt(type == Type.NAME || type == Type.MARK ? 1 : 2);
    }

    private void declare(Family family, Chain chain) {
        request(Nftables.NEW_CHAIN, Batch.CREATE, family).string(3, chain.name());
        Chain.Hook hook = chain.hook();
        if (hook != null) {
            batch.be32(5, POLICY_ACCEPT)
                    .string(7, "filter")
                    .begin(4)
                    .be32(1, hook.number())
                    .be32(2, hook.priority());
            (hook.device().isEmpty() ? batch : batch.string(3, hook.device())).end();
        }
    }

    private void fill(Family family, Chain chain) {
        emptyChain(family, chain.name());
        for (Rule rule : chain.rules()) {
            rule.writeTo(request(Nftables.NEW_RULE, Batch.CREATE | Batch.APPEND, family)
                    .string(2, chain.name())
                    .begin(4));
            batch.end();
        }
    }

    /** Leaves the list and its one element open. */
    private static Batch element(Batch batch, NftSet set, Key key) {
        Rule.data(batch.string(2, set.name()).begin(3).begin(1), 1, key.toBytes(set.keyLength()));
        return batch;
    }

    private Batch deletion(int destroy, int delete, Family family) {
        mayBeAbsent.set(batch.size());
        return request(nftables.canDestroy ? destroy : delete, 0, family);
    }

    private Batch request(int type, int flags, Family family) {
        return nftables.request(batch, type, flags, family);
    }
}
