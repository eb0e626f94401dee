/**
 * The run from which {@code leanleaf prepare} makes the JVM's start-up cache. The cache holds loaded classes, linked lambdas and
 * profiles, so what runs here is quick from its first use in a daemon. It uses loopback alone and needs no privilege.
 */
@NullMarked
package io.leanleaf.dist;

import org.jspecify.annotations.NullMarked;
