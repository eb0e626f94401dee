package io.leanleaf.service;

import io.leanleaf.dataplane.KernelException;
import io.leanleaf.service.config.ConfigException;
import io.leanleaf.service.config.Role;
import io.leanleaf.service.config.Sources;
import io.leanleaf.service.config.Values;
import io.leanleaf.service.node.NodeFactory;
import io.leanleaf.service.node.Refusal;
import io.leanleaf.service.telemetry.LogText;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.slf4j.LoggerFactory;

/** The process of a reflector or a PE. */
public final class Daemon {
    private Daemon() {}

    /** Runs until the process is told to end. What the operator can mend ends it with one line and status 1. */
    public static void run(Role role, NodeFactory factory, String[] args) {
        String name = "leanleaf " + Values.spelling(role);
        if (List.of(args).contains("--help") || List.of(args).contains("-h")) {
            System.out.println("Usage: " + name + " --config FILE [--key=value]...");
            return;
        }
        // The signal would end the JVM. One that comes during the start is remembered.
        Semaphore hangUps = new Semaphore(0);
        Signals.onHangUp(hangUps::release);
        Service service;
        try {
            service = Service.start(role, factory, Sources.of(List.of(args)));
        } catch (ConfigException | Refusal | KernelException e) {
            System.err.println(name + ": " + LogText.escape(String.valueOf(e.getMessage())));
            System.exit(1);
            return;
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(Daemon.class).error("{} failed to start", name, e);
            System.exit(1);
            return;
        }
        Runtime.getRuntime().addShutdownHook(new Thread(service::close, "stop"));
        while (true) {
            hangUps.acquireUninterruptibly();
            hangUps.drainPermits();
            service.reload();
        }
    }
}
