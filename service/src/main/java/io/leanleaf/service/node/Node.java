package io.leanleaf.service.node;

import io.leanleaf.service.config.Settings;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/**
 * A running daemon. All methods but {@link #owner} and {@link #close} are called on the owner's thread. Listings are lazy
 * streams in an order that is stable while nothing changes, and are used up before the owner does anything else.
 */
public interface Node extends AutoCloseable {
    /** Runs tasks on the thread that owns the protocol state. */
    Executor owner();

    /** Why the node cannot forward; empty if it is ready. */
    List<String> unreadiness();

    /** What is wrong at the moment, for {@code leanleaf doctor}. */
    List<Rows.Finding> findings();

    List<Rows.Peer> peers();

    List<Rows.Vpn> vpns();

    Stream<Rows.Mac> macs(Query query);

    Stream<Rows.Neighbor> neighbors(Query query);

    Stream<Rows.Route> routes(Query query);

    Stream<Rows.Customer> customers(Query query);

    /** Where the MAC or the IP of the query is, in each VPN that has it. */
    List<Rows.Location> locate(Query query);

    /** Drains, and returns what was done in words. Throws {@link Refusal} and changes nothing if it cannot. */
    String withdraw(DrainRequest request);

    /** The inverse of {@link #withdraw}. */
    String restore(DrainRequest request);

    /** Thaws the frozen MACs and IPs that match, and returns what was done in words. */
    String unfreeze(Query query);

    /** Moves to new settings, which differ only in what can change without a restart. */
    void reconfigure(Settings settings);

    /** Ends the sessions as for a restart, and leaves the kernel forwarding. */
    @Override
    void close();
}
