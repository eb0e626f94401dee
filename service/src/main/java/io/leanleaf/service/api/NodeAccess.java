package io.leanleaf.service.api;

import io.leanleaf.service.node.Node;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Asks the node on its owner's thread, and brings the answer back off it. */
final class NodeAccess {
    static final int MAX_WAITING = 256;

    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final Node node;
    private final Semaphore places = new Semaphore(MAX_WAITING);

    NodeAccess(Node node) {
        this.node = node;
    }

    <T> Mono<T> ask(Function<Node, T> question) {
        return Mono.defer(() -> Mono.fromFuture(submit(question)))
                .timeout(
                        PATIENCE,
                        Mono.error(() -> busy("the daemon has not answered within " + PATIENCE.toSeconds() + " s")))
                .publishOn(Schedulers.parallel());
    }

    private <T> CompletableFuture<T> submit(Function<Node, T> question) {
        if (!places.tryAcquire()) {
            throw busy("more than " + MAX_WAITING + " requests are waiting");
        }
        try {
            // The place is given back by the task, not the future: a request that was given up still waits in the
            // queue.
            CompletableFuture<T> answer = new CompletableFuture<>();
            node.owner().execute(() -> {
                places.release();
                var _ = answer.completeAsync(() -> question.apply(node), Runnable::run);
            });
            return answer;
        } catch (RejectedExecutionException _) {
            places.release();
            throw busy("the daemon is stopping");
        }
    }

    private static Problem busy(String detail) {
        return new Problem(HttpStatus.SERVICE_UNAVAILABLE, detail);
    }
}
