package io.leanleaf.lab.bench.load;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.lab.node.Machine;
import io.leanleaf.lab.os.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The clients of a workload, in session with one reflector. A wrong route or a lost session fails the next call. */
public final class Swarm implements AutoCloseable {
    private static final int THREADS = 2;
    private static final Duration POLL = Duration.ofMillis(5);
    private static final Duration AFTERMATH = Duration.ofMillis(250);

    private final Workload workload;
    private final List<Client> clients = new ArrayList<>();
    private final List<Poller> pollers = new ArrayList<>();
    private int goal;

    /** All clients of the workload, on a machine that {@link #host} has prepared. */
    public Swarm(Workload workload, Machine machine, IpAddress reflector) {
        this(workload, IntStream.range(0, workload.clients()), machine, reflector);
    }

    Swarm(Workload workload, IntStream numbers, Machine machine, IpAddress reflector) {
        this.workload = workload;
        try {
            machine.namespace().call(() -> connect(numbers.toArray(), reflector));
            pollers.forEach(Poller::start);
            await(Client.Progress::established, Wait.DEADLINE, _ -> "has no session");
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Gives a machine the clients' addresses, and the others a route to them. */
    public static void host(Machine machine, Machine... others) {
        machine.namespace().ip("route add local " + Workload.NETWORK + " dev lo");
        for (Machine other : others) {
            other.namespace().ip("route add " + Workload.NETWORK + " via " + machine.address());
        }
    }

    /** Sends all routes and pulls, and returns the time until every client held all that it must. */
    public Duration announce(Duration timeout) {
        return converge(Client::announce, workload.expected(), timeout);
    }

    /** Withdraws all routes, and returns the time until every client's table was empty. */
    public Duration withdraw(Duration timeout) {
        return converge(Client::withdraw, 0, timeout);
    }

    public void awaitDefaultRoute(Duration timeout) {
        await(Client.Progress::hasDefault, timeout, _ -> "has no default route");
    }

    /** Gives stray routes time to arrive, and checks that every table is still right. */
    public void confirm() {
        Wait.pause(AFTERMATH);
        awaitGoal(Duration.ZERO);
    }

    public long bytesReceived() {
        return clients.stream().mapToLong(client -> client.progress().bytes()).sum();
    }

    public Duration cpuTime() {
        return pollers.stream().map(Poller::cpuTime).reduce(Duration.ZERO, Duration::plus);
    }

    private List<Client> connect(int[] numbers, IpAddress reflector) throws IOException {
        for (int i = 0; i < THREADS; i++) {
            pollers.add(new Poller());
        }
        for (int number : numbers) {
            clients.add(new Client(workload, number));
        }
        for (int i = 0; i < clients.size(); i++) {
            pollers.get(i % THREADS).add(clients.get(i), clients.get(i).connect(reflector, Wait.DEADLINE));
        }
        return clients;
    }

    private Duration converge(Consumer<Client> order, int routes, Duration timeout) {
        goal = routes;
        long start = System.nanoTime();
        pollers.forEach(poller -> poller.tellAll(order));
        awaitGoal(timeout);
        return Duration.ofNanos(clients.stream()
                .mapToLong(client -> client.progress().changedAt() - start)
                .reduce(0, Math::max));
    }

    private void awaitGoal(Duration timeout) {
        await(
                progress -> progress.routes() == goal,
                timeout,
                progress -> "holds " + progress.routes() + " routes, not " + goal + ",");
    }

    private void await(Predicate<Client.Progress> done, Duration timeout, Function<Client.Progress, String> complaint) {
        long start = System.nanoTime();
        while (true) {
            Optional<Client> behind = clients.stream()
                    .filter(client -> !done.test(client.progress()))
                    .findFirst();
            pollers.forEach(Poller::throwFailure);
            if (behind.isEmpty()) {
                return;
            }
            if (System.nanoTime() - start >= timeout.toNanos()) {
                throw new IllegalStateException("%s %s after %d s"
                        .formatted(behind.get(), complaint.apply(behind.get().progress()), timeout.toSeconds()));
            }
            Wait.pause(POLL);
        }
    }

    @Override
    public void close() {
        try {
            for (Poller poller : pollers) {
                poller.close();
            }
            for (Client client : clients) {
                client.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
