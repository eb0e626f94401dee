package io.leanleaf.service.node;

import io.leanleaf.service.config.Settings;

/** Starts a daemon. A failure that the operator can mend is a {@link Refusal}. */
public interface NodeFactory {
    Node start(Settings settings, Telemetry telemetry);
}
