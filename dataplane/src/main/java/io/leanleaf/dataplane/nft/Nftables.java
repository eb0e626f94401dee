package io.leanleaf.dataplane.nft;

import io.leanleaf.dataplane.netlink.Attributes;
import io.leanleaf.dataplane.netlink.Batch;
import io.leanleaf.dataplane.netlink.Message;
import io.leanleaf.dataplane.netlink.Netlink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A connection to nftables, for one thread, that reads our tables and starts transactions on them. */
public final class Nftables implements AutoCloseable {
    public static final int NOTIFICATIONS = 7;

    static final int HEADER = 4;
    static final int SUBSYSTEM = 10;
    static final int COUNTER = 1;
    static final int NEW_TABLE = 0;
    static final int GET_TABLE = 1;
    static final int DELETE_TABLE = 2;
    static final int NEW_CHAIN = 3;
    static final int GET_CHAIN = 4;
    static final int DELETE_CHAIN = 5;
    static final int NEW_RULE = 6;
    static final int GET_RULE = 7;
    static final int DELETE_RULE = 8;
    static final int NEW_SET = 9;
    static final int NEW_ELEMENT = 12;
    static final int GET_ELEMENT = 13;
    static final int DELETE_ELEMENT = 14;
    static final int NEW_OBJECT = 18;
    static final int GET_OBJECT = 19;
    static final int DESTROY_TABLE = 26;
    static final int DESTROY_CHAIN = 27;
    static final int DESTROY_ELEMENT = 30;

    /** In every kind of message, the first attribute names the table. */
    static final int TABLE = 1;

    public record Count(long packets, long bytes) {}

    final Netlink socket = new Netlink(Netlink.NETFILTER);
    final String table;

    /** Linux 6.3 can delete what may be absent. Before that, a transaction has to be tried again without it. */
    final boolean canDestroy;

    public Nftables() {
        this(Table.NAME);
    }

    public Nftables(String table) {
        this.table = table;
        Batch probe = Transaction.frame(new Batch(), Transaction.BEGIN);
        header(probe, DESTROY_TABLE, 0, Family.BRIDGE.number).string(TABLE, Table.NAME + "-never-made");
        canDestroy =
                socket.executeWhole(Transaction.frame(probe, Transaction.END)).isEmpty();
    }

    /** Whether a notification is about a table of ours. */
    public static boolean concernsUs(Message message) {
        return message.attributes(HEADER).string(TABLE).equals(Table.NAME);
    }

    public int port() {
        return socket.port();
    }

    public Transaction begin() {
        return new Transaction(this);
    }

    public boolean hasTable(Family family) {
        return socket.execute(request(new Batch(), GET_TABLE, 0, family)).isEmpty();
    }

    public List<String> chains(Family family) {
        Batch request = request(new Batch(), GET_CHAIN, Batch.DUMP, family);
        return socket.list(request, "nftables chains", message -> message.attributes(HEADER)).stream()
                .filter(chain -> chain.string(TABLE).equals(table))
                .map(chain -> chain.string(3))
                .toList();
    }

    /** The elements of a set. There are none if it is absent or has another layout. */
    public void elements(NftSet set, Consumer<Element> each) {
        Batch request =
                request(new Batch(), GET_ELEMENT, Batch.DUMP, set.family()).string(2, set.name());
        int valueLength = set.value() == null ? 0 : set.value().length;
        socket.dump(
                request,
                "the nftables set " + set.name(),
                message -> Element.decode(message).stream()
                        .filter(element -> element.key().length() == set.keyLength()
                                && element.value().length() == valueLength)
                        .forEach(each));
    }

    public Map<String, Count> counters(Family family) {
        Map<String, Count> counters = new HashMap<>();
        socket.dump(request(new Batch(), GET_OBJECT, Batch.DUMP, family), "nftables counters", message -> {
            Attributes object = message.attributes(HEADER);
            Attributes data = object.nested(4);
            counters.put(object.string(2), new Count(data.bigEndian(2, 8), data.bigEndian(1, 8)));
        });
        return counters;
    }

    @Override
    public void close() {
        socket.close();
    }

    Batch request(Batch batch, int type, int flags, Family family) {
        return header(batch, type, flags, family.number).string(TABLE, table);
    }

    static Batch header(Batch batch, int type, int flags, int family) {
        return batch.message(SUBSYSTEM << 8 | type, flags)
                .putByte(family)
                .putByte(0)
                .putShort(0);
    }
}
