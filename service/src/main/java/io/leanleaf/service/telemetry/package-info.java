/** Metrics for Prometheus, the live stream of events, and the form of the log. */
@NullMarked
package io.leanleaf.service.telemetry;

import org.jspecify.annotations.NullMarked;
