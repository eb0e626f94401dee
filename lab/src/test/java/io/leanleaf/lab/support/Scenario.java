package io.leanleaf.lab.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.lab.Fabric;
import io.leanleaf.lab.traffic.Station;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/**
 * Tests that share one fabric, since a daemon takes seconds to start. Each test can run alone; {@code @Order} only puts
 * first those that need a fresh fabric, and last those that spoil it. A failure prints all logs and tables.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@ExtendWith(Scenario.Reporter.class)
public abstract class Scenario {
    protected static final int FIRST = 0;
    protected static final int LAST = Integer.MAX_VALUE;

    protected Fabric fabric;

    private int nextStation = 1000;

    /** Declares the topology. What it leaves unstarted is started afterwards. */
    protected abstract void build();

    protected Fabric underlay() {
        return Fabric.overIpv4();
    }

    /** A station that no other test of this class uses. */
    protected final Station newStation() {
        return newStations(1).getFirst();
    }

    protected final List<Station> newStations(int count) {
        nextStation += count;
        return Station.range(nextStation - count, count);
    }

    /** Skips without a program, but fails in CI. */
    protected static void require(String program) {
        boolean found = Stream.of(System.getenv("PATH").split(":"))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory).resolve(program)));
        skipFor(found ? Optional.empty() : Optional.of(program + " is not installed; bin/test installs it"));
    }

    private static void skipFor(Optional<String> obstacle) {
        if (Boolean.parseBoolean(System.getenv("CI"))) {
            assertThat(obstacle).isEmpty();
        }
        obstacle.ifPresent(reason -> {
            System.err.println("Skipped: " + reason);
            Assumptions.abort(reason);
        });
    }

    @BeforeAll
    final void startFabric() {
        skipFor(Fabric.obstacle());
        require("ip");
        require("nft");
        fabric = underlay();
        build();
        fabric.start();
    }

    @AfterEach
    final void stopFlows() {
        fabric.stopFlows();
    }

    @AfterAll
    final void closeFabric() {
        if (fabric != null) {
            fabric.close();
        }
    }

    static final class Reporter implements TestExecutionExceptionHandler, LifecycleMethodExecutionExceptionHandler {
        @Override
        public void handleTestExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
            if (context.getRequiredTestInstance() instanceof Scenario scenario
                    && scenario.fabric != null
                    && !(failure instanceof org.opentest4j.TestAbortedException)) {
                try {
                    System.out.println("######## " + context.getDisplayName() + "\n" + scenario.fabric.report());
                } catch (RuntimeException e) {
                    failure.addSuppressed(e);
                }
            }
            throw failure;
        }

        @Override
        public void handleBeforeAllMethodExecutionException(ExtensionContext context, Throwable failure)
                throws Throwable {
            handleTestExecutionException(context, failure);
        }
    }
}
