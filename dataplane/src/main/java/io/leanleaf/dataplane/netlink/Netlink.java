package io.leanleaf.dataplane.netlink;

import io.leanleaf.dataplane.KernelException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;

/**
 * A netlink socket, used by one thread at a time, either for requests or for notifications. The kernel carries out
 * requests inside the call that sends them, so all answers are waiting when it returns and success needs no ack.
 */
public final class Netlink implements AutoCloseable {
    public static final int ROUTE = 0;
    public static final int NETFILTER = 12;

    private static final int SOL_NETLINK = 270;
    private static final int ADD_MEMBERSHIP = 1;
    private static final int CAP_ACK = 10;
    private static final int EXTENDED_ACK = 11;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int DUMP_INTERRUPTED = 0x10;
    private static final int REQUEST_BUFFER = 16 << 20;
    private static final int MEMORY_PER_ANSWER = 4096;
    private static final byte[] KERNEL = SocketAddresses.netlink();

    final Descriptor descriptor;

    private final int answersAtOnce;
    private int sequence = 1;
    private boolean overrun;

    public Netlink(int protocol) {
        this(protocol, REQUEST_BUFFER);
    }

    public Netlink(int protocol, int receiveBuffer) {
        descriptor = new Descriptor(Descriptor.AF_NETLINK, Descriptor.RAW, protocol, "netlink");
        check(descriptor.bind(KERNEL), "bind a netlink socket");
        descriptor.setOption(SOL_NETLINK, CAP_ACK, 1);
        descriptor.setOption(SOL_NETLINK, EXTENDED_ACK, 1);
        enlarge(SO_SNDBUFFORCE, SO_SNDBUF, REQUEST_BUFFER);
        enlarge(SO_RCVBUFFORCE, SO_RCVBUF, receiveBuffer);
        answersAtOnce = Math.max(1, descriptor.option(Descriptor.SOL_SOCKET, SO_RCVBUF) / MEMORY_PER_ANSWER);
    }

    /** The id that the kernel puts in the notifications that this socket causes. */
    public int port() {
        return descriptor.netlinkPort();
    }

    public boolean isStopped(String link) {
        return descriptor.isStopped(link);
    }

    public Netlink subscribe(int group, SocketFilter filter) {
        check(descriptor.attach(filter.passTheRest()), "filter a netlink socket");
        check(descriptor.setOption(SOL_NETLINK, ADD_MEMBERSHIP, group), "subscribe to netlink group " + group);
        return this;
    }

    public List<Failure> execute(Batch batch) {
        return query(batch, (answer, index) -> {});
    }

    /** Sends requests that do not depend on sharing a datagram, and passes on each answer with its request's index. */
    public List<Failure> query(Batch batch, ObjIntConsumer<Message> answers) {
        return exchange(batch, answersAtOnce, answers);
    }

    /** Sends all requests in one datagram. */
    public List<Failure> executeWhole(Batch batch) {
        return exchange(batch, batch.size(), (answer, index) -> {});
    }

    /**
     * Runs one dump request. An object that does not exist has an empty dump.
     *
     * @return false if the kernel says that changes during the dump may have spoilt it
     */
    public boolean dump(Batch request, String what, Consumer<Message> each) {
        int expected = sequence++;
        check(descriptor.send(request.seal(expected), 0, request.start(1), KERNEL), "list " + what);
        boolean consistent = true;
        while (true) {
            int length = check(descriptor.receive(true), "list " + what);
            for (Message message : Message.split(descriptor.received(length))) {
                if (message.sequence() != expected) {
                    continue;
                }
                consistent &= (message.flags() & DUMP_INTERRUPTED) == 0;
                if (message.type() != Message.DONE && message.type() != Message.ERROR) {
                    each.accept(message);
                    continue;
                }
                Failure end = Failure.decode(message, 0);
                if (end.errno() != 0 && end.errno() != Errno.ENOENT && end.errno() != Errno.ENODEV) {
                    throw new KernelException("cannot list " + what + ": " + end.reason());
                }
                return consistent;
            }
        }
    }

    /** Dumps a small table, again if it changed meanwhile. */
    public <T> List<T> list(Batch request, String what, Function<Message, T> decoder) {
        List<T> items = new ArrayList<>();
        for (int attempt = 1; !dump(request, what, m -> items.add(decoder.apply(m))) && attempt < 5; attempt++) {
            items.clear();
        }
        return items;
    }

    /** Takes the waiting notifications, stopping at the datagram that reaches the limit. */
    public List<Message> poll(int limit) {
        List<Message> messages = new ArrayList<>();
        while (messages.size() < limit) {
            int length = descriptor.receive(false);
            if (length == -Errno.EAGAIN) {
                break;
            } else if (length == -Errno.ENOBUFS) {
                overrun = true;
            } else {
                messages.addAll(Message.split(descriptor.received(check(length, "read from netlink"))));
            }
        }
        return messages;
    }

    /** Whether the kernel dropped messages since the last call. */
    public boolean takeOverrun() {
        boolean was = overrun;
        overrun = false;
        return was;
    }

    /** Empties the queue. After an overrun, the kernel delivers nothing until that is done. */
    public void discard() {
        int length;
        do {
            length = descriptor.receive(false);
        } while (length >= 0 || length == -Errno.ENOBUFS);
    }

    @Override
    public void close() {
        descriptor.close();
    }

    private List<Failure> exchange(Batch batch, int perDatagram, ObjIntConsumer<Message> answers) {
        int first = sequence;
        sequence += batch.size();
        byte[] bytes = batch.seal(first);
        List<Failure> failures = new ArrayList<>();
        for (int from = 0; from < batch.size(); from += perDatagram) {
            int start = batch.start(from);
            check(descriptor.send(bytes, start, batch.start(from + perDatagram) - start, KERNEL), "write to netlink");
            for (Message message : poll(Integer.MAX_VALUE)) {
                int index = message.sequence() - first;
                if (index < 0 || index >= batch.size()) {
                    continue;
                }
                if (message.type() != Message.ERROR) {
                    answers.accept(message, index);
                } else if (message.u32(0) != 0) {
                    failures.add(Failure.decode(message, index));
                }
            }
            if (takeOverrun()) {
                throw new KernelException("the kernel's answers overran the netlink buffer: raise net.core.rmem_max");
            }
        }
        return failures;
    }

    /** Only a process that is privileged on the whole machine may exceed the limit in sysctl. */
    private void enlarge(int forced, int limited, int size) {
        if (descriptor.setOption(Descriptor.SOL_SOCKET, forced, size) < 0) {
            descriptor.setOption(Descriptor.SOL_SOCKET, limited, size);
        }
    }

    private static int check(int result, String action) {
        if (result < 0) {
            throw new KernelException("cannot " + action + ": " + Errno.text(-result));
        }
        return result;
    }
}
