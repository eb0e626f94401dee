/**
 * The HTTP API, health and metrics, as WebFlux functional routes. {@code openapi.yaml} describes them. Handlers never touch
 * the node themselves: they pass a task to its owner's thread.
 */
@NullMarked
package io.leanleaf.service.api;

import org.jspecify.annotations.NullMarked;
